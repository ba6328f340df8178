//! Changing the platform, and editing a chip.

use super::{after, heft, open};
use crate::format::notes::Notes;
use crate::format::platforms;
use crate::model::edit::Edit;
use crate::model::edit_chip::ChipEdit;
use crate::model::units::Units;
use crate::model::workflow::Time;
use crate::study::examples;
use crate::ui::state::{Action, State};

pub fn run_on(id: &str) -> Action {
    Action::RunOn(
        platforms::named(id, None).unwrap().unwrap(),
        Notes::default(),
    )
}

pub fn chip_edit(edit: ChipEdit) -> Action {
    Action::Edit(Edit::Chip(edit))
}

#[test]
fn a_change_of_platform_is_told_and_undone_whole() {
    let moved = after(&heft(), [run_on("rk3399")]);
    assert!(
        moved
            .platform_notes
            .iter()
            .any(|note| note.contains("10 tasks had a time for each processor"))
    );
    assert!(moved.own_platform().is_some() && heft().own_platform().is_none());
    let back = after(&moved, [Action::Undo]);
    assert!(back.document == heft().document && back.platform_notes.is_empty());
}

#[test]
fn a_limit_per_hour_is_never_left_without_its_period_or_unit() {
    let camera = after(&State::default(), [open(examples::camera())]);
    for edit in [
        ChipEdit::SetPeriod(None),
        ChipEdit::SetUnits(Units::default()),
    ] {
        let mut state = camera.clone();
        assert!(state.reduce(chip_edit(edit)).is_err() && state.document == camera.document);
    }
    let on_paper = after(&camera, [run_on("paper")]);
    assert_eq!(on_paper.document.project.options.target, None);
    assert!(
        on_paper
            .platform_notes
            .iter()
            .any(|note| note.contains("1e-6 failures an hour"))
    );
}

#[test]
fn clusters_come_and_go_with_their_times() {
    let (big, little) = ([Some(1.0); 2], [Some(3.0); 4]);
    let times = |row: Vec<Option<f64>>| Time::Each(row.into());
    let set = Action::Edit(Edit::SetTime(0, times([&little[..], &big].concat())));
    let camera = after(&State::default(), [open(examples::camera()), set]);
    let first_row = |state: &State| Vec::from_iter(state.document.project.workflow.times(0));
    let grown = after(&camera, [chip_edit(ChipEdit::AddCore(0))]);
    assert_eq!(
        first_row(&grown),
        [&little[..], &big, &[Some(3.0)]].concat()
    );
    let shrunk = after(&grown, [chip_edit(ChipEdit::DeleteCluster(0))]);
    assert_eq!(first_row(&shrunk), big);
    assert_eq!(
        shrunk.document.project.workflow.cluster_of(0).unwrap().id,
        "Cortex-A72"
    );
    assert!(
        shrunk
            .clone()
            .reduce(chip_edit(ChipEdit::DeleteCluster(0)))
            .is_err()
    );
}
