//! The choice of algorithm.

use crate::algorithm::frontier;
use crate::algorithm::method::{About, Family};
use crate::algorithm::registry::{self, AUTO};
use crate::ui::hooks::schedule::SolutionProps;
use crate::ui::widgets::Select;
use yew::prelude::*;

/// Every algorithm under its family, for a `<select>`.
pub fn grouped_options(label: fn(&About) -> String) -> Html {
    let option = |about: &About| html! { <option value={about.id}>{ label(about) }</option> };
    let group = |family: Family| html! { <optgroup label={family.title()}>{ for registry::of_family(family).map(option) }</optgroup> };
    html! { <>{ for Family::ALL.map(group) }</> }
}

#[component]
pub fn AlgorithmPicker(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let about = registry::find(store.project().options.algorithm_id()).unwrap_or(&AUTO);
    // A presentation has room for the short name alone.
    let label: fn(&About) -> String = match store.is_editable() {
        true => |about| format!("{}: {}", about.name, about.spelled_out),
        false => |about| about.name.into(),
    };
    let chosen_by_auto = solution
        .solved
        .as_ref()
        .filter(|solved| solved.options.algorithm_id() == AUTO.id);
    let auto = match chosen_by_auto.filter(|_| store.is_editable()) {
        Some(solved) if solved.outcome.algorithm == frontier::ABOUT.id => "Auto: Frontier".into(),
        Some(_) => "Auto: the paper's method".into(),
        None => label(&AUTO),
    };
    html! {
        <section class="picker" aria-label="Algorithm">
            <Select name="algorithm" label="Algorithm" value={about.id} on_change={store.on(|store, id: String| store.choose_algorithm(&id))}>
                <option value={AUTO.id}>{ auto }</option>
                { grouped_options(label) }
            </Select>
            <p class="hint">
                if about.id != AUTO.id { <b>{ format!("{}: {}. ", about.name, about.spelled_out) }</b> }
                { about.summary }
            </p>
        </section>
    }
}
