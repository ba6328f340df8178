//! What users have stored must open in every later release. Never change these fixtures or figures.

use crate::common::fixture;
use dagwatt::Project;

#[test]
fn a_version_1_file_opens_whole() {
    let text = fixture("v1/project.json");
    assert_eq!(Project::read(text.as_bytes()).unwrap().to_json(), text);
}

#[test]
fn a_version_2_file_and_link_open_whole() {
    let text = fixture("v2/project.json");
    for stored in [&text, &fixture("v2/project.link")] {
        assert_eq!(Project::read(stored.as_bytes()).unwrap().to_json(), text);
    }
}

/// Its schedule holds a fingerprint of the graph, which would be noted as outdated if that changed.
#[test]
fn an_exercise_and_its_schedule_open_whole() {
    let text = fixture("v2/exercise.json");
    for stored in [&text, &fixture("v2/exercise.link")] {
        let project = Project::read(stored.as_bytes()).unwrap();
        assert_eq!(project.to_json(), text);
        let check = dagwatt::check(&project, stored.as_bytes(), &Default::default()).unwrap();
        assert_eq!(
            (check.notes, check.report.unwrap().makespan),
            (Vec::new(), 87.0)
        );
    }
}

/// Version 3 is not released, so its fixtures may still change.
#[test]
fn a_version_3_file_and_link_open_whole() {
    for name in ["project", "system"] {
        let text = fixture(&format!("v3/{name}.json"));
        for stored in [&text, &fixture(&format!("v3/{name}.link"))] {
            assert_eq!(Project::read(stored.as_bytes()).unwrap().to_json(), text);
        }
    }
}

#[test]
fn a_valid_field_counts_whichever_version_the_file_gives() {
    let with_period = fixture("v1/project.json").replacen(
        "\"processors\"",
        "\"period\": 600,\n  \"processors\"",
        1,
    );
    let expected = with_period.replace("\"version\": 1", "\"version\": 2");
    assert_eq!(
        Project::read(with_period.as_bytes()).unwrap().to_json(),
        expected
    );
}

/// It had no effect there, and version 3 gives it one.
#[test]
fn a_deadline_past_the_period_is_dropped_from_version_2_alone() {
    let late = fixture("v2/project.json").replace("\"deadline\": 30", "\"deadline\": 40");
    let migrated =
        Project::read_with(&[("late.json", late.as_bytes())], &Default::default()).unwrap();
    assert_eq!(
        migrated.project.to_json(),
        late.replace(", \"deadline\": 40", "")
    );
    assert!(migrated.notes[0].contains("the deadline of 40"));
    let third = late.replace("\"version\": 2", "\"version\": 3");
    assert_eq!(Project::read(third.as_bytes()).unwrap().to_json(), third);
}

/// Links hold only a generator's recipe, so its output is a stored format.
#[test]
fn generators_are_pinned() {
    let fingerprint = |shape, size| {
        let file: serde_json::Value =
            serde_json::from_str(&Project::generate(shape, size, 32, 7).unwrap().to_json())
                .unwrap();
        let text = format!("{}{}{}", file["processors"], file["tasks"], file["edges"]);
        let fnv = text.bytes().fold(0x811c_9dc5u32, |hash, byte| {
            (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
        });
        (
            file["tasks"].as_array().unwrap().len(),
            file["edges"].as_array().unwrap().len(),
            fnv,
        )
    };
    let all = [
        fingerprint("fft", 5),
        fingerprint("gauss", 20),
        fingerprint("layered", 50),
        fingerprint("fork-join", 30),
    ];
    assert_eq!(
        all,
        [
            (223, 382, 3803101977),
            (209, 379, 4183354037),
            (50, 76, 876290059),
            (30, 50, 3185595087)
        ]
    );
}

#[test]
fn no_damage_to_a_version_3_file_is_a_panic() {
    damage_each_field("v3/project.json");
    damage_each_field("v3/system.json");
}

fn damage_each_field(name: &str) {
    use serde_json::{Value, json};
    fn pointers(value: &Value, at: String, all: &mut Vec<String>) {
        match value {
            Value::Array(items) => (items.iter().zip(0..))
                .for_each(|(item, index)| pointers(item, format!("{at}/{index}"), all)),
            Value::Object(fields) => fields
                .iter()
                .for_each(|(key, field)| pointers(field, format!("{at}/{key}"), all)),
            _ => {}
        }
        all.push(at);
    }
    let (file, mut all) = (serde_json::from_str(&fixture(name)).unwrap(), Vec::new());
    pointers(&file, String::new(), &mut all);
    for (pointer, damage) in all
        .iter()
        .flat_map(|at| [json!(null), json!(7), json!([]), json!("x")].map(|damage| (at, damage)))
    {
        let mut damaged = file.clone();
        *damaged.pointer_mut(pointer).unwrap() = damage;
        let Ok(project) = Project::read(damaged.to_string().as_bytes()) else {
            continue;
        };
        let moves = ["juno-r0", "paper"].map(|id| project.on_platform_with(id, &["cpu"]));
        for project in moves
            .into_iter()
            .flatten()
            .map(|moved| moved.project)
            .chain([project])
        {
            assert_eq!(
                Project::read(project.to_json().as_bytes())
                    .unwrap()
                    .to_json(),
                project.to_json(),
                "{pointer}"
            );
        }
    }
}
