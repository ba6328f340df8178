//! Saves a chart as a figure for a paper, or its data as CSV or a table.

use super::data_table::DataTable;
use super::menu::Menu;
use super::modal::Modal;
use super::{button, checkbox};
use crate::chart::pictures::Width;
use crate::format::export::table::Table;
use crate::ui::browser;
use crate::ui::hooks::batch::Batch;
use crate::ui::hooks::schedule::{Solution, Status};
use std::rc::Rc;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use yew::prelude::*;

const WIDTHS: [(Width, &str); 2] = [
    (Width::Column, "One column, 89 mm"),
    (Width::Page, "Whole page, 182 mm"),
];

/// Of what a chart shows. The `max` of its parts is that of the whole.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Readiness {
    #[default]
    Whole,
    /// By the user.
    Stopped,
    Computing,
}

impl Readiness {
    pub fn of(batch: &Batch) -> Self {
        match batch.done == batch.total() {
            true => Self::Whole,
            false if batch.is_running => Self::Computing,
            false => Self::Stopped,
        }
    }

    pub fn of_solution(solution: &Solution) -> Self {
        match solution.status {
            Status::Ready | Status::Failed(_) => Self::Whole,
            Status::Cancelled => Self::Stopped,
            Status::Working(_) => Self::Computing,
        }
    }
}

/// They are made only when asked for. A picture is always in the light theme.
#[derive(Clone, PartialEq)]
pub struct Exports {
    pub picture: Callback<Width, String>,
    /// The same without the target's line and the ring, if it has either.
    pub unmarked_picture: Option<Callback<Width, String>>,
    pub table: Callback<(), Table>,
    pub readiness: Readiness,
}

impl Exports {
    pub fn new(picture: Callback<Width, String>, table: Callback<(), Table>) -> Self {
        Self {
            picture,
            unmarked_picture: None,
            table,
            readiness: Readiness::Whole,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Svg,
    Png,
    Csv,
    Table,
}

const FORMS: [(Form, &str); 4] = [
    (Form::Svg, "Picture as SVG"),
    (Form::Png, "Picture as PNG"),
    (Form::Csv, "Data as CSV"),
    (Form::Table, "Show as a table"),
];

#[derive(Properties, PartialEq)]
pub struct SaveMenuProps {
    pub title: AttrValue,
    pub exports: Exports,
}

#[component]
pub fn SaveMenu(SaveMenuProps { title, exports }: &SaveMenuProps) -> Html {
    let (shown, png_failed) = (use_state(|| None::<Rc<Table>>), use_state_eq(|| false));
    let (width, is_marked) = (use_state_eq(Width::default), use_state_eq(|| true));
    let awaited = use_state_eq(|| None::<Form>);
    let save = {
        let unmarked = exports.unmarked_picture.as_ref().filter(|_| !*is_marked);
        let (picture, table) = (
            unmarked.unwrap_or(&exports.picture).clone(),
            exports.table.clone(),
        );
        let (title, width, show, set_failed) =
            (title.clone(), *width, shown.setter(), png_failed.setter());
        Callback::from(move |form| {
            let name = |suffix| browser::file_name(&title.to_lowercase(), suffix);
            match form {
                Form::Svg => {
                    browser::save_text(&name(".svg"), "image/svg+xml", &picture.emit(width))
                }
                Form::Png => {
                    let (saving, set_failed) = (
                        browser::save_png(&name(".png"), &picture.emit(width)),
                        set_failed.clone(),
                    );
                    spawn_local(
                        async move { set_failed.set(JsFuture::from(saving).await.is_err()) },
                    );
                }
                Form::Csv => {
                    browser::save_text(&name(".csv"), "text/csv", &table.emit(()).spreadsheet_csv())
                }
                Form::Table => show.set(Some(Rc::new(table.emit(())))),
            }
        })
    };
    let (wait, save_now) = (awaited.setter(), save.clone());
    // To stop the work is to give up the wait.
    use_effect_with(
        (*awaited, exports.readiness),
        move |&(awaited, readiness)| {
            if let Some(form) = awaited.filter(|_| readiness != Readiness::Computing) {
                wait.set(None);
                (readiness == Readiness::Whole).then(|| save_now.emit(form));
            }
        },
    );
    let wait = awaited.setter();
    let ask = match exports.readiness {
        Readiness::Computing => Callback::from(move |form| wait.set(Some(form))),
        _ => save,
    };
    let choice = |(value, label): (Width, &'static str)| {
        let choose = width.setter();
        html! { <label class="check"><input type="radio" name="width" checked={value == *width} onchange={move |_| choose.set(value)} />{ label }</label> }
    };
    let (marked, close) = (is_marked.clone(), shown.setter());
    html! {
        <>
            if *png_failed { <span class="bad" role="alert">{ "This browser could not make the PNG; save the SVG instead." }</span> }
            if awaited.is_some() { <span class="hint" role="status">{ "Saving once it is complete…" }</span> }
            <Menu label="Save" spoken={format!("Save {title}")}>
                { for FORMS.map(|(form, label)| button(label, ask.reform(move |_| form))) }
                <fieldset>
                    <legend>{ "The picture" }</legend>
                    { for WIDTHS.map(choice) }
                    if exports.unmarked_picture.is_some() {
                        { checkbox(html! { "With the target line and the ring" }, *is_marked, Callback::from(move |_| marked.set(!*marked))) }
                    }
                </fieldset>
            </Menu>
            if let Some(table) = Option::clone(&shown) {
                <Modal {title} wide=true on_close={move |()| close.set(None)}>
                    <DataTable label={title} {table} />
                </Modal>
            }
        </>
    }
}
