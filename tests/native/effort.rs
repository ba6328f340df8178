//! How long Frontier searches, and on how many cores.

use crate::command_line::{dagwatt, json, run};
use crate::common::options;
use dagwatt::{Limit, Project, Target};

#[test]
fn each_fourfold_effort_keeps_or_betters_the_answer_and_its_bound() {
    let project = Project::generate("layered", 60, 6, 4).unwrap();
    let mut request = options("frontier", Target::Eta(0.997));
    let least = dagwatt::schedule(&project, &request).unwrap();
    request.limit = Some(Limit::EnergyBudget(1.04 * least.energy));
    let [usual, harder] = [None, Some(4.0)].map(|effort| {
        request.effort = effort;
        dagwatt::schedule(&project, &request).unwrap()
    });
    assert!(harder.makespan <= usual.makespan);
    assert!(harder.makespan_lower_bound >= usual.makespan_lower_bound);
    request.effort = Some(0.01);
    assert!(dagwatt::schedule(&project, &request).unwrap().makespan > 1.005 * harder.makespan);
}

#[test]
fn the_result_does_not_depend_on_the_number_of_cores() {
    for request in ["--eta 1.001 --fastest", "--platform rk3588 --period 150"] {
        let line = format!("schedule @heft-example.json --json {request}");
        let [one, five] = ["1", "5"].map(|threads| dagwatt(&line, "", threads));
        assert_eq!((one.status, one.out), (0, five.out));
    }
}

#[test]
fn an_effort_is_checked_and_stored_and_a_needless_one_is_named() {
    let refused = run("schedule @heft-example.json --fastest --effort 0");
    assert!(refused.status == 2 && refused.err.contains("from 0.01 to 1000"));
    let needless = run("schedule @heft-example.json --algorithm heft --effort 4");
    assert!(needless.err.contains("--effort has no effect on heft"));
    let link = run("link @heft-example.json --fastest --effort 4 --base https://example.org/").out;
    let stored = json(&format!("convert {}", link.trim()));
    assert_eq!(
        (&stored["version"], &stored["settings"]["effort"]),
        (&3.into(), &4.into())
    );
}

#[test]
fn auto_is_frontier_on_a_chip_with_no_period() {
    let on_chip = |more: &str| {
        json(&format!(
            "schedule @heft-example.json --platform rk3399 --eta 0.9999999999 --json{more}"
        ))
    };
    let (auto, mert) = (on_chip(""), on_chip(" --algorithm mert"));
    assert_eq!(auto["algorithm"], "frontier");
    assert!(auto["energy"].as_f64() < mert["energy"].as_f64());
}
