//! Components that know nothing of the page's state.

pub mod canvas;
pub mod card;
pub mod data_table;
pub mod field;
pub mod gesture;
pub mod menu;
pub mod modal;
pub mod plot_card;
pub mod progress;
pub mod save_menu;

use yew::prelude::*;

pub fn button(label: &str, on_click: Callback<MouseEvent>) -> Html {
    html! { <button type="button" onclick={on_click}>{ label }</button> }
}

/// The one thing that most people come to a panel to do.
pub fn main_button(label: &str, on_click: Callback<MouseEvent>) -> Html {
    html! { <button type="button" class="primary" onclick={on_click}>{ label }</button> }
}

/// A button that shows a symbol, and gives its name on hover and to screen readers.
pub fn symbol_button(
    symbol: &'static str,
    name: &str,
    enabled: bool,
    on_click: Callback<MouseEvent>,
) -> Html {
    let name = AttrValue::from(name.to_owned());
    html! { <button type="button" class="symbol" title={&name} aria-label={&name} disabled={!enabled} onclick={on_click}>{ symbol }</button> }
}

pub fn checkbox(label: Html, checked: bool, on_toggle: Callback<Event>) -> Html {
    html! { <label class="check"><input type="checkbox" {checked} onchange={on_toggle} />{ label }</label> }
}

pub fn radio(
    name: &'static str,
    value: &'static str,
    label: &'static str,
    checked: bool,
    onchange: Callback<Event>,
) -> Html {
    html! { <label class="check"><input type="radio" {name} {value} {checked} {onchange} />{ label }</label> }
}

/// Values and their labels, as the options of a `<select>`.
pub fn options<'a>(choices: impl IntoIterator<Item = (&'a str, &'a str)>, chosen: &str) -> Html {
    let option = |(value, label): (&str, &str)| html! { <option value={value.to_owned()} selected={value == chosen}>{ label }</option> };
    choices.into_iter().map(option).collect()
}

#[derive(Properties, PartialEq)]
pub struct SelectProps {
    pub name: &'static str,
    pub label: AttrValue,
    pub value: AttrValue,
    pub on_change: Callback<String>,
    pub children: Html,
}

#[component]
pub fn Select(props: &SelectProps) -> Html {
    let node = use_node_ref();
    // Once a user has chosen, the `selected` attribute no longer moves the choice.
    let (element, value) = (node.clone(), props.value.clone());
    use_effect(move || {
        element
            .cast::<web_sys::HtmlSelectElement>()
            .filter(|select| select.value() != *value)
            .into_iter()
            .for_each(|select| select.set_value(&value))
    });
    html! {
        <label class="field">
            <span>{ &props.label }</span>
            <select ref={node} name={props.name} onchange={props.on_change.reform(|event| super::browser::value_of(&event))}>
                { props.children.clone() }
            </select>
        </label>
    }
}
