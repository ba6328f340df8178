//! Edits keep a system whole.

use super::worked::two_rates;
use crate::model::edit::{Document, Edit};
use crate::model::edit_system::SystemEdit;
use crate::model::quantity::Quantity;
use crate::model::time_unit::TimeUnit;
use crate::model::workflow::Workflow;

const STEER: usize = 0;
const GRAB: usize = 1;
const SEE: usize = 2;

fn after(edits: impl IntoIterator<Item = Edit>) -> Result<Workflow, String> {
    let first = Document {
        project: two_rates().build().unwrap(),
        layout: vec![Default::default(); 3].into(),
    };
    let last = edits
        .into_iter()
        .try_fold(first, |document, edit| document.edited(edit));
    last.map(|document| Workflow::clone(&document.project.workflow))
        .map_err(|error| error.to_string())
}

#[test]
fn an_edge_between_two_rates_is_sampled_and_may_close_a_cycle() {
    assert!(after([Edit::AddEdge(STEER, GRAB)]).unwrap().edges[2].is_sampled);
    assert!(after([Edit::AddEdge(SEE, GRAB)]).is_err());
}

#[test]
fn a_rate_holds_for_the_whole_graph_and_both_parts_keep_it_when_that_is_split() {
    let hertz = SystemEdit::Period(SEE, Some(Quantity::parse_period("100 Hz").unwrap()));
    assert_eq!(after([Edit::System(hertz)]).unwrap().job_count(), 4);
    let rates = after([
        Edit::System(SystemEdit::DeleteChain(0)),
        Edit::DeleteEdge(0),
    ])
    .unwrap()
    .rates();
    assert_eq!(
        [GRAB, SEE].map(|task| rates.period_of(task)),
        [Some(20.0); 2]
    );
}

#[test]
fn a_chain_or_a_tasks_only_place_is_not_lost_to_a_deletion() {
    assert!(
        after([Edit::DeleteTasks(vec![SEE])])
            .unwrap_err()
            .contains("\"reflex\"")
    );
    assert!(
        after([Edit::DeleteEdge(1)])
            .unwrap_err()
            .contains("\"reflex\"")
    );
    assert!(
        after([Edit::DeleteProcessor(0)])
            .unwrap_err()
            .contains("\"steer\"")
    );
    assert!(
        after([Edit::System(SystemEdit::DeleteLink(0))])
            .unwrap_err()
            .contains("no link")
    );
}

#[test]
fn a_place_follows_its_processor_to_a_new_name() {
    assert_eq!(
        after([Edit::RenameProcessor(0, "safe".into())])
            .unwrap()
            .tasks[STEER]
            .constraints
            .on,
        ["safe"]
    );
}

#[test]
fn a_chain_is_found_from_its_ends() {
    let workflow = after([]).unwrap();
    assert_eq!(
        workflow.chain_through("grab, steer").unwrap().tasks,
        [GRAB, SEE, STEER]
    );
    assert!(workflow.chain_through("steer -> grab").is_err());
}

#[test]
fn a_link_is_the_same_in_another_unit_of_time() {
    let mut link = after([]).unwrap().links.remove(0);
    link.convert(
        TimeUnit::parse("ms").unwrap(),
        TimeUnit::parse("s").unwrap(),
    );
    assert_eq!(
        (link.bandwidth, link.latency, link.energy_per_byte),
        (1e6, 5e-4, 1e-5)
    );
}
