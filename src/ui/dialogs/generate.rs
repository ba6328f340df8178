//! Asks for a generator's recipe.

use super::props::DialogProps;
use crate::model::error::Result;
use crate::model::generate::{Recipe, Shape};
use crate::model::text::counted;
use crate::ui::widgets::field::{Field, whole_number};
use crate::ui::widgets::{Select, options};
use crate::ui::work::jobs::Origin;
use crate::ui::{browser, opening};
use yew::prelude::*;

#[component]
pub fn Generate(DialogProps { store, close }: &DialogProps) -> Html {
    let recipe = use_state(|| Recipe {
        processors: 8,
        ..Recipe::standard(Shape::Layered, (browser::random_seed() % 100_000).into())
    });
    let field = |label: String, value: String, set: fn(&mut Recipe, &str) -> Result<()>| {
        let recipe = recipe.clone();
        let on_commit = move |text: String| {
            let mut changed = *recipe;
            set(&mut changed, &text)
                .and_then(|()| changed.task_count())
                .map(|_| recipe.set(changed))
        };
        html! { <Field {label} {value} {on_commit} /> }
    };
    let (current, setter, close) = (*recipe, recipe.setter(), close.clone());
    let on_change = move |id: String| {
        Shape::parse(&id).into_iter().for_each(|shape| {
            setter.set(Recipe {
                shape,
                size: shape.default_size(),
                ..current
            })
        })
    };
    let generate = store.on(move |store, _| {
        if browser::element("dialog [aria-invalid=true]").is_none() {
            opening::open(store, Origin::Generated(current));
            close.emit(());
        }
    });
    html! {
        <div class="stack">
            <Select name="shape" label="Shape" value={current.shape.id()} {on_change}>
                { options(Shape::ALL.map(|shape| (shape.id(), shape.name())), current.shape.id()) }
            </Select>
            { field(format!("Size ({})", current.shape.size_meaning()), current.size.to_string(), |r, text| whole_number(text).map(|size| r.size = size)) }
            { field("Processors".into(), current.processors.to_string(), |r, text| whole_number(text).map(|count| r.processors = count)) }
            { field("Seed".into(), current.seed.to_string(), |r, text| whole_number(text).map(|seed| r.seed = seed)) }
            <p class="hint">{ format!("{}, with times and transfers from 10 to 100 and processors in the ranges of Tekawade and Banerjee's paper.", counted(current.task_count().unwrap_or(0), "task")) }</p>
            <button type="button" class="primary" onclick={generate}>{ "Generate" }</button>
        </div>
    }
}
