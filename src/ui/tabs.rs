//! The page's four places, and the views within the one that is open.

use super::browser;
use super::store::{Store, StoreProps};
use crate::format::view::Tab;
use yew::prelude::*;

struct Place {
    name: &'static str,
    purpose: &'static str,
    views: &'static [(Tab, &'static str)],
}

const PLACES: [Place; 4] = [
    Place {
        name: "Model",
        purpose: "Describe the tasks and what they run on",
        views: &[
            (Tab::Graph, "Task graph"),
            (Tab::Platform, "Processors and times"),
        ],
    },
    Place {
        name: "Schedule",
        purpose: "See where and when each task runs, and what that costs",
        views: &[(Tab::Schedule, "Schedule")],
    },
    Place {
        name: "Explore",
        purpose: "Weigh up the alternatives",
        views: &[
            (Tab::Compare, "Compare algorithms"),
            (Tab::Curves, "Cost of reliability"),
            (Tab::Front, "Cost of speed"),
            (Tab::Experiment, "Experiment"),
        ],
    },
    Place {
        name: "Learn",
        purpose: "Study or teach how it works",
        views: &[
            (Tab::Lessons, "Lessons"),
            (Tab::Steps, "Step through"),
            (Tab::Faults, "Faults"),
            (Tab::Own, "Try it yourself"),
            (Tab::Marking, "Marking"),
        ],
    },
];

fn place_of(tab: Tab) -> usize {
    let holds = |place: &Place| place.views.iter().any(|&(own, _)| own == tab);
    PLACES.iter().position(holds).unwrap_or_default()
}

pub fn name_of(tab: Tab) -> &'static str {
    let mut views = PLACES[place_of(tab)].views.iter();
    views
        .find(|&&(own, _)| own == tab)
        .map_or("", |&(_, name)| name)
}

/// Each choice is the view that it opens, and its name.
fn tab_list(
    store: &Store,
    class: &'static str,
    label: String,
    choices: &[(Tab, &'static str)],
) -> Html {
    let tabs = Vec::from_iter(choices.iter().map(|&(tab, _)| tab));
    let onkeydown = store.on(move |store, event: KeyboardEvent| {
        let current = tabs.iter().position(|&tab| tab == store.view().tab);
        let step = match event.key().as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => tabs.len() - 1,
            _ => return,
        };
        let next = (current.unwrap_or_default() + step) % tabs.len();
        event.prevent_default();
        store.set_view(|view| view.tab = tabs[next]);
        browser::focus(&format!(".{class} > :nth-child({})", next + 1));
    });
    let button = |&(tab, name): &(Tab, &'static str)| {
        let is_current = tab == store.view().tab;
        html! {
            <button type="button" role="tab" aria-controls="panel" aria-selected={is_current.to_string()}
                tabindex={if is_current { "0" } else { "-1" }} title={(class == "places").then(|| PLACES[place_of(tab)].purpose)}
                onclick={store.on(move |store, _| store.set_view(|view| view.tab = tab))}>{ name }</button>
        }
    };
    html! { <div class={classes!("tabs", class)} role="tablist" aria-label={label} {onkeydown}>{ for choices.iter().map(button) }</div> }
}

#[component]
pub fn Tabs(StoreProps { store }: &StoreProps) -> Html {
    let (state, last_seen) = (store.state(), use_mut_ref(|| [None; PLACES.len()]));
    let current = place_of(state.view.tab);
    last_seen.borrow_mut()[current] = Some(state.view.tab);
    // A place opens on the view that it was left at.
    let entrance = |(place, last): (&Place, Option<Tab>)| {
        let mut tabs = last
            .into_iter()
            .chain(place.views.iter().map(|&(tab, _)| tab));
        Some((tabs.find(|&tab| state.offers_tab(tab))?, place.name))
    };
    let places = Vec::from_iter(PLACES.iter().zip(*last_seen.borrow()).filter_map(entrance));
    let place = &PLACES[current];
    let views = Vec::from_iter(
        place
            .views
            .iter()
            .copied()
            .filter(|&(tab, _)| state.offers_tab(tab)),
    );
    html! {
        <div class="tab-row">
            { tab_list(store, "places", "Places".into(), &places) }
            if views.len() > 1 { { tab_list(store, "views", format!("Views of {}", place.name), &views) } }
            <p class="hint editing">{ place.purpose }</p>
        </div>
    }
}
