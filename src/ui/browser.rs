//! What the page needs from the browser, through `www/bridge.js` where JavaScript says it more simply.

use std::sync::LazyLock;
use wasm_bindgen::prelude::*;
use web_sys::{Element, Event, HtmlElement};

#[wasm_bindgen(js_namespace = bridge)]
extern "C" {
    #[wasm_bindgen(js_name = listenToWorkers)]
    pub fn listen_to_workers(on_message: JsValue, on_crash: JsValue);
    #[wasm_bindgen(js_name = postToWorker)]
    pub fn post_to_worker(slot: usize, program: &str, message: &[u8]);
    #[wasm_bindgen(js_name = stopWorker)]
    pub fn stop_worker(slot: usize);
    #[wasm_bindgen(js_name = provideApi)]
    pub fn provide_api(schedule: JsValue);
    #[wasm_bindgen(js_name = saveText)]
    pub fn save_text(name: &str, media_type: &str, text: &str);
    #[wasm_bindgen(js_name = savePng)]
    pub fn save_png(name: &str, svg: &str) -> js_sys::Promise;
    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str) -> js_sys::Promise;
    #[wasm_bindgen(js_name = showChart)]
    pub fn show_chart(canvas: &Element, svg: &str);
    #[wasm_bindgen(js_name = focusNextRow)]
    pub fn focus_next_row(field: &Element, is_upwards: bool);
    #[wasm_bindgen(js_name = showTooltip)]
    pub fn show_tooltip(x: f64, y: f64, text: &str);
    #[wasm_bindgen(js_name = hideTooltip)]
    pub fn hide_tooltip();

    #[wasm_bindgen(js_name = formatTime)]
    pub fn format_time(milliseconds: f64) -> String;
    #[wasm_bindgen(js_name = askToKeepStorage)]
    pub fn ask_to_keep_storage();
    #[wasm_bindgen(js_name = hasSelectedText)]
    pub fn has_selected_text() -> bool;

    /// It differs between any two builds of the page.
    pub fn release() -> String;
    #[wasm_bindgen(js_name = currentPlace)]
    pub fn current_place() -> u32;
    #[wasm_bindgen(js_name = addPlace)]
    pub fn add_place();
    #[wasm_bindgen(js_name = showFragment)]
    pub fn show_fragment(place: u32, fragment: &str);
    #[wasm_bindgen(js_name = listenToTravel)]
    pub fn listen_to_travel(on_travel: JsValue);
}

/// Nothing secret rests on it, so the clock will do if the browser gives no random numbers.
pub fn random_seed() -> u32 {
    getrandom::u32().unwrap_or_else(|_| js_sys::Date::now() as u64 as u32)
}

pub fn prefers_reduced_motion() -> bool {
    matches!(gloo::utils::window().match_media("(prefers-reduced-motion: reduce)"), Ok(Some(query)) if query.matches())
}

/// Whether the event happened inside an element that matches `selector`.
pub fn comes_from(event: &Event, selector: &str) -> bool {
    let target = event
        .target()
        .and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
}

pub fn is_typing(event: &Event) -> bool {
    comes_from(event, "input[type=text], textarea")
}

/// The value of the input, select or text area that the event came from.
pub fn value_of(event: &Event) -> String {
    let value = event
        .target()
        .and_then(|target| js_sys::Reflect::get(&target, &"value".into()).ok());
    value
        .and_then(|value| value.as_string())
        .unwrap_or_default()
}

pub fn element(selector: &str) -> Option<HtmlElement> {
    gloo::utils::document()
        .query_selector(selector)
        .ok()
        .flatten()?
        .dyn_into()
        .ok()
}

/// A field applies what was typed in it when it loses the focus.
pub fn apply_typing() {
    if let Some(field) = element("input[type=text]:focus") {
        let _ = field.blur().and_then(|()| field.focus());
    }
}

pub fn focus(selector: &str) {
    let _ = element(selector).map(|element| element.focus());
}

/// A name for a download, from the project's name.
pub fn file_name(project: &str, suffix: &str) -> String {
    let words: Vec<&str> = project
        .split(|character: char| !character.is_alphanumeric())
        .filter(|w| !w.is_empty())
        .collect();
    let stem: String = words.join("-").chars().take(60).collect();
    format!(
        "{}{suffix}",
        if stem.is_empty() { "dagwatt" } else { &stem }
    )
}

pub fn fragment() -> String {
    gloo::utils::window()
        .location()
        .hash()
        .unwrap_or_default()
        .trim_start_matches('#')
        .into()
}

/// The query that asks for the compact view, inside another page.
pub const EMBED_QUERY: &str = "?embed";

/// Read once: charts ask at every move of the pointer, and the query never changes.
pub fn is_embedded() -> bool {
    static IS_EMBEDDED: LazyLock<bool> = LazyLock::new(|| {
        let query = gloo::utils::window()
            .location()
            .search()
            .unwrap_or_default();
        query.split(['&', '=']).next() == Some(EMBED_QUERY)
    });
    *IS_EMBEDDED
}

/// The page's address, without a query or a fragment. Read once, since the fragment can be a megabyte long.
pub fn page_address() -> &'static str {
    static ADDRESS: LazyLock<String> = LazyLock::new(|| {
        let href = gloo::utils::window().location().href().unwrap_or_default();
        href.split(['?', '#']).next().unwrap_or_default().into()
    });
    &ADDRESS
}

/// Whether the page comes from a host, as opposed to a disk, and so can be linked to.
pub fn is_hosted() -> bool {
    page_address().starts_with("http")
}
