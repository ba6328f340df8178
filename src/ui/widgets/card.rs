//! A titled panel. One that holds a chart offers it as SVG, PNG, CSV and a table.

use super::button;
use super::data_table::DataTable;
use super::menu::Menu;
use super::modal::Modal;
use crate::format::export::table::Table;
use crate::ui::browser;
use std::rc::Rc;
use yew::prelude::*;

/// Both are made only when asked for. The picture is always in the light theme.
#[derive(Clone, PartialEq)]
pub struct Exports {
    pub picture: Callback<(), String>,
    pub table: Callback<(), Table>,
}

#[derive(Properties, PartialEq)]
pub struct CardProps {
    pub title: AttrValue,
    #[prop_or_default]
    pub class: Classes,
    #[prop_or_default]
    pub tools: Html,
    #[prop_or_default]
    pub exports: Option<Exports>,
    pub children: Html,
}

#[component]
pub fn Card(props: &CardProps) -> Html {
    let (table, png_failed) = (use_state(|| None::<Rc<Table>>), use_state_eq(|| false));
    let menu = props.exports.clone().map(|Exports { picture, table: data }| {
        let [svg, png, csv] = [".svg", ".png", ".csv"].map(|suffix| browser::file_name(&props.title.to_lowercase(), suffix));
        let (vector, rows, table, png_failed) = (picture.clone(), data.clone(), table.setter(), png_failed.setter());
        let save_png = move |_| {
            let (saving, png_failed) = (browser::save_png(&png, &picture.emit(())), png_failed.clone());
            wasm_bindgen_futures::spawn_local(async move { png_failed.set(wasm_bindgen_futures::JsFuture::from(saving).await.is_err()) });
        };
        html! {
            <Menu label="Save" spoken={format!("Save {}", props.title)}>
                { button("Picture as SVG", Callback::from(move |_| browser::save_text(&svg, "image/svg+xml", &vector.emit(())))) }
                { button("Picture as PNG", Callback::from(save_png)) }
                { button("Data as CSV", Callback::from(move |_| browser::save_text(&csv, "text/csv", &rows.emit(()).spreadsheet_csv()))) }
                { button("Show as a table", Callback::from(move |_| table.set(Some(Rc::new(data.emit(())))))) }
            </Menu>
        }
    });
    let close = table.setter();
    html! {
        <section class={classes!("card", props.class.clone())} aria-label={&props.title}>
            <div class="card-head">
                <h2>{ &props.title }</h2>
                if *png_failed { <span class="bad" role="alert">{ "This browser could not make the PNG; save the SVG instead." }</span> }
                { props.tools.clone() }
                { menu.unwrap_or_default() }
            </div>
            { props.children.clone() }
            if let Some(table) = Option::clone(&table) {
                <Modal title={&props.title} wide=true on_close={move |()| close.set(None)}>
                    <DataTable label={&props.title} {table} />
                </Modal>
            }
        </section>
    }
}
