//! Experiments on generated graphs: the paper's own, or a grid of the user's.

mod grid;
mod paper;
mod sweep;

use crate::format::sweep_design::Design;
use crate::ui::widgets::radio;
use paper::PaperExperiment;
use sweep::SweepExperiment;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ExperimentPaneProps {
    pub visible: bool,
    /// `None` is the paper's.
    pub design: Option<Design>,
    pub on_change: Callback<Option<Design>>,
}

#[component]
pub fn ExperimentPane(
    ExperimentPaneProps {
        visible,
        design,
        on_change,
    }: &ExperimentPaneProps,
) -> Html {
    // A look at the paper's experiment must not cost the user their grid.
    let last = use_mut_ref(Design::first);
    if let Some(design) = design {
        last.replace(design.clone());
    }
    let (paper, own) = (
        on_change.reform(|_| None),
        on_change.reform(move |_| Some(last.borrow().clone())),
    );
    let kinds = html! {
        <div class="row kinds editing" role="radiogroup" aria-label="Kind of experiment">
            { radio("experiment", "paper", "The paper's experiment", design.is_none(), paper) }
            { radio("experiment", "grid", "A grid of your own", design.is_some(), own) }
        </div>
    };
    html! {
        <>
            if *visible { { kinds } }
            <PaperExperiment visible={*visible && design.is_none()} />
            if let Some(design) = design.clone() { <SweepExperiment {visible} {design} on_change={on_change.reform(Some)} /> }
        </>
    }
}
