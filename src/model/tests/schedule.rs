//! What charts and studies read from a schedule.

use crate::model::physics::evaluate::total;
use crate::model::schedule::Run;

fn run(task: usize, start: f64, finish: f64) -> Run {
    Run {
        job: task,
        task,
        number: 0,
        is_critical: true,
        added_energy: 0.0,
        wake_chance: None,
        stage: 0,
        repeat: 0,
        processor: 0,
        frequency: 1.0,
        start,
        finish,
        energy: 12.0,
        hazard: 0.0,
    }
}

#[test]
fn power_is_energy_over_time_for_a_copy_that_takes_any() {
    assert_eq!(run(0, 2.0, 7.0).power(), Some(2.4));
    assert_eq!(run(0, 2.0, 2.0).power(), None);
}

#[test]
fn runs_are_grouped_by_job() {
    let schedule = total([2, 0, 2].map(|task| run(task, 0.0, 1.0)).into());
    assert_eq!(schedule.job_count(), 3);
    assert_eq!(
        schedule.runs_by_job(4),
        [vec![1], vec![], vec![0, 2], vec![]]
    );
}
