//! A text field that applies on Enter or on leaving, and marks a value that is refused. Typing replaces
//! what it holds, and in a table Enter and the arrows go to the next row.

use crate::model::error::{Result, refuse};
use crate::model::quantity::Quantity;
use crate::model::text::{parse_number, quoted, sentence};
use crate::model::typed::parse_amount;
use crate::model::units::{Dimension, Units};
use crate::ui::browser;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub label: AttrValue,
    pub value: AttrValue,
    pub on_commit: Callback<String, Result<()>>,
    #[prop_or_default]
    pub name: Option<AttrValue>,
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    /// For table cells: the label is only spoken.
    #[prop_or_default]
    pub bare: bool,
    /// Called after Enter has applied the value, and after Escape.
    #[prop_or_default]
    pub on_done: Callback<()>,
}

#[component]
pub fn Field(props: &FieldProps) -> Html {
    // What has been typed and not yet accepted, with the value that it was typed over.
    let draft = use_mut_ref(|| None::<(AttrValue, String)>);
    let error = use_state(|| None::<String>);
    if draft
        .borrow()
        .as_ref()
        .is_some_and(|(over, _)| *over != props.value)
    {
        draft.take();
    }
    let commit = {
        let (draft, error, on_commit) = (draft.clone(), error.clone(), props.on_commit.clone());
        move || {
            let typed = draft.borrow().clone();
            let outcome = typed.map_or(Ok(()), |(_, text)| on_commit.emit(text));
            if outcome.is_ok() {
                draft.take();
            }
            error.set(
                outcome
                    .as_ref()
                    .err()
                    .map(|error| sentence(&error.to_string())),
            );
            outcome.is_ok()
        }
    };
    let oninput = {
        let (draft, value) = (draft.clone(), props.value.clone());
        move |event: InputEvent| {
            drop(draft.replace(Some((value.clone(), browser::value_of(&event)))))
        }
    };
    // The page may write an applied value back in its usual form, as `0.999` for `99.9%`, which drops the selection.
    let is_just_applied = use_mut_ref(|| false);
    let is_untouched = is_just_applied.clone();
    let onpointerdown = move |_| _ = is_untouched.take();
    let onkeydown = {
        let (draft, error, commit, on_done) = (
            draft.clone(),
            error.clone(),
            commit.clone(),
            props.on_done.clone(),
        );
        let is_cell = props.bare;
        move |event: KeyboardEvent| {
            let input: HtmlInputElement = event.target_unchecked_into();
            if is_just_applied.take() && draft.borrow().is_none() {
                input.select();
            }
            match event.key().as_str() {
                _ if event.is_composing() => {}
                "Enter" if commit() => {
                    is_just_applied.replace(true);
                    input.select();
                    browser::focus_next_row(&input, event.shift_key());
                    on_done.emit(());
                }
                key @ ("ArrowUp" | "ArrowDown") if is_cell => {
                    event.prevent_default();
                    browser::focus_next_row(&input, key == "ArrowUp");
                }
                "Escape" => {
                    draft.take();
                    error.set(None);
                    on_done.emit(());
                }
                // While there is typing to take back, undo is the field's and not the page's.
                "z" | "Z" | "y" | "Y" if draft.borrow().is_some() => event.stop_propagation(),
                _ => {}
            }
        }
    };
    let select_all = |event: FocusEvent| {
        event
            .target_dyn_into::<HtmlInputElement>()
            .into_iter()
            .for_each(|input| input.select())
    };
    let typed = draft
        .borrow()
        .as_ref()
        .map(|(_, text)| AttrValue::from(text.clone()));
    let error = Option::clone(&error).filter(|_| typed.is_some());
    html! {
        <div class={if props.bare { "cell" } else { "field" }}>
            <label>
                <span class={props.bare.then_some("spoken")}>{ &props.label }</span>
                <input type="text" name={props.name.clone()} value={typed.unwrap_or_else(|| props.value.clone())}
                    placeholder={props.placeholder.clone()} autocomplete="off" spellcheck="false"
                    aria-invalid={error.is_some().to_string()} {oninput} {onkeydown} {onpointerdown} onfocus={select_all}
                    onblur={move |_| _ = commit()} />
            </label>
            if let Some(error) = error { <p class="field-error" role="alert">{ error }</p> }
        </div>
    }
}

/// An empty field means "not set".
pub fn optional_number(text: &str) -> Result<Option<f64>> {
    unless_empty(text, parse_number)
}

pub fn optional_amount(text: &str) -> Result<Option<f64>> {
    unless_empty(text, parse_amount)
}

/// In the project's own unit.
pub fn optional_quantity(text: &str, dimension: Dimension, units: Units) -> Result<Option<f64>> {
    unless_empty(text, |text| Quantity::typed(text, dimension, units))
}

pub fn unless_empty<T>(text: &str, parse: impl Fn(&str) -> Result<T>) -> Result<Option<T>> {
    (!text.trim().is_empty()).then(|| parse(text)).transpose()
}

pub fn whole_number<T: std::str::FromStr>(text: &str) -> Result<T> {
    match text.trim().parse() {
        Ok(number) => Ok(number),
        Err(_) => refuse!("{} is not a whole number, 0 or more", quoted(text)),
    }
}
