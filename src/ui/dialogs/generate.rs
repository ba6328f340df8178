//! Asks for a generator's recipe.

use super::props::DialogProps;
use crate::model::error::Result;
use crate::model::generate::recipe::{Factor, Recipe, Shape};
use crate::model::text::{counted, exact};
use crate::ui::widgets::field::{Field, optional_amount, whole_number};
use crate::ui::widgets::{Select, options};
use crate::ui::work::jobs::Origin;
use crate::ui::{browser, opening};
use yew::prelude::*;

const OF_FACTORS: &str = "The communication-to-computation ratio (CCR) is the mean time of an edge over that of a task. With a heterogeneity β, a task's times lie within 1 ± β/2 of their mean.";
const OF_RANDOM: &str = " This shape is that of the HEFT paper. With a width α, a level has about α·√n of the n tasks. The out-degree is how many of the next level each task sends to.";

/// Gives the recipe that a field's text asks for.
type Change = Box<dyn Fn(&str) -> Result<Recipe>>;

#[component]
pub fn Generate(DialogProps { store, close }: &DialogProps) -> Html {
    let recipe = use_state(|| Recipe {
        processors: 8,
        ..Recipe::standard(Shape::Layered, (browser::random_seed() % 100_000).into())
    });
    let (current, shape) = (*recipe, recipe.shape);
    let accept = |changed: Change| {
        let setter = recipe.setter();
        move |text: String| {
            let changed = changed(&text)?;
            changed.task_count().map(|_| setter.set(changed))
        }
    };
    let field = |&factor: &Factor| {
        let on_commit = accept(Box::new(move |text| {
            current.with(factor, optional_amount(text)?)
        }));
        let value = current.get(factor).map(exact).unwrap_or_default();
        html! { <Field label={factor.title(shape)} {value} placeholder={shape.default_in_words(factor)} {on_commit} /> }
    };
    let on_seed = accept(Box::new(move |text| {
        whole_number(text).map(|seed| Recipe { seed, ..current })
    }));
    let (setter, close) = (recipe.setter(), close.clone());
    let on_change = move |id: String| {
        let shape = Shape::parse(&id).unwrap_or(shape);
        setter.set(Recipe {
            shape,
            size: shape.default_size(),
            width: None,
            out_degree: None,
            ..current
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
            <Select name="shape" label="Shape" value={shape.id()} {on_change}>
                { options(Shape::ALL.map(|shape| (shape.id(), shape.name())), shape.id()) }
            </Select>
            <div class="two-columns">
                <>{ for shape.factors().iter().map(field) }</>
                <Field label="Seed" value={current.seed.to_string()} on_commit={on_seed} />
            </div>
            <p class="hint">{ OF_FACTORS }if shape == Shape::Random { { OF_RANDOM } }</p>
            <p class="hint">{ format!("{}, with mean times from 10 to 100 and processors in the ranges of Tekawade and Banerjee's paper.", counted(current.task_count().unwrap_or(0), "task")) }</p>
            <button type="button" class="primary" onclick={generate}>{ "Generate" }</button>
        </div>
    }
}
