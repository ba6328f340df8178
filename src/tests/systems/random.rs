//! Random systems that use every part of the model.

use crate::Project;
use crate::model::random::Random;
use crate::tests::instances::project;
use proptest::prelude::*;
use serde_json::{Value, json};

const PERIODS: [f64; 5] = [10.0, 15.0, 20.0, 30.0, 60.0];

pub struct Dice(pub Random);

impl Dice {
    pub fn chance(&mut self, chance: f64) -> bool {
        self.0.unit() < chance
    }

    pub fn one_of<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.0.below(items.len())].clone()
    }

    /// Whole numbers make ties common.
    fn time(&mut self) -> f64 {
        let any = 0.1 + 3.0 * self.0.unit();
        self.one_of(&[0.0, 1.0, 1.0, 2.0, any, any, any, any])
    }
}

/// With the ids that `on`, times and links can name. The last is an accelerator.
fn platform(dice: &mut Dice) -> (Value, [&'static str; 3]) {
    if dice.chance(0.35) {
        let processor = |id: &str| {
            json!({"id": id, "static_power": dice.0.unit(), "capacitance": 0.5 + dice.0.unit(), "exponent": 2.8, "fault_rate": 1e-5,
                   "fault_sensitivity": 2, "min_frequency": 0.3, "accelerator": id == "dsp"})
        };
        return (
            json!({"processors": (["P1", "P2", "P3", "dsp"].map(processor))}),
            ["P1", "P2", "dsp"],
        );
    }
    let cluster = |(id, speed): (&str, f64)| {
        json!({"id": id, "speed": speed, "shared_clock": dice.chance(0.6), "accelerator": id == "npu", "idle_power": dice.one_of(&[0, 2]),
               "fault_rate": 1e-5, "fault_sensitivity": 1,
               "levels": [{"mhz": 500, "power": 10.0 * speed * speed + 2.0}, {"mhz": 1000, "power": 50.0 * speed * speed + 2.0}]})
    };
    let cores = [("a", "little"), ("b", "little"), ("c", "big"), ("n", "npu")]
        .map(|(id, cluster)| json!({"id": id, "cluster": cluster}));
    (
        json!({"clusters": ([("little", 0.5), ("big", 1.0), ("npu", 1.0)].map(cluster)), "processors": cores}),
        ["little", "big", "npu"],
    )
}

fn links(dice: &mut Dice, [one, other, accelerator]: [&str; 3]) -> Vec<Value> {
    let ends = [Some([one, other]), Some([accelerator, other]), None];
    let mut links = Vec::new();
    for between in ends {
        let mut link = json!({"bandwidth": dice.one_of(&[500, 4000]), "latency": dice.one_of(&[0.0, 0.3]), "energy_per_byte": dice.one_of(&[0.0, 0.002])});
        if let Some(between) = between {
            link["between"] = json!(between);
        }
        if links.is_empty() || dice.chance(0.7) {
            links.push(link);
        }
    }
    links
}

pub fn file(seed: u64) -> Value {
    let dice = &mut Dice(Random::new(seed));
    let (mut file, names) = platform(dice);
    let (is_periodic, mut tasks, mut edges, mut chain) = (
        dice.chance(0.8),
        Vec::new(),
        Vec::new(),
        Vec::<String>::new(),
    );
    for graph in 0..dice.one_of(&[1, 2, 2, 3]) {
        let (period, size) = (dice.one_of(&PERIODS), dice.one_of(&[1, 2, 3, 4]));
        let id = |index: usize| format!("g{graph}t{index}");
        for index in 0..size {
            let mut task =
                json!({"id": id(index), "time": dice.time(), "critical": dice.chance(0.6)});
            if dice.chance(0.2) {
                task["time"] = json!({names[1]: 2.0 * dice.time(), names[2]: dice.time()});
            } else if dice.chance(0.2) {
                task["on"] = json!([names[1]]);
            }
            if is_periodic && index == 0 {
                task["period"] = json!(period);
            }
            if dice.chance(0.2) {
                task["release"] = json!(dice.time());
            }
            if dice.chance(0.3) {
                task["deadline"] = json!(period * dice.one_of(&[0.4, 0.8, 1.5, 2.5]));
            }
            tasks.push(task);
            for _ in 0..index.min(2) {
                edges.push(json!({"from": id(dice.0.below(index)), "to": id(index), "time": dice.one_of(&[0.0, 0.2]), "bytes": dice.one_of(&[0, 100, 1000])}));
            }
        }
        if let Some(writer) = chain.last() {
            edges.push(json!({"from": writer, "to": id(0), "sampled": true, "time": dice.time()}));
        }
        chain.extend((0..size.min(2)).map(id));
    }
    if is_periodic {
        file["chains"] = json!([{"id": "across", "tasks": chain}]);
    }
    (file["format"], file["version"], file["links"]) =
        (json!("dagwatt"), json!(3), json!(links(dice, names)));
    (file["tasks"], file["edges"], file["units"]) =
        (json!(tasks), json!(edges), json!({"time": "ms"}));
    file
}

/// For [`of`].
pub fn seeds() -> impl Strategy<Value = u64> {
    any::<u32>().no_shrink().prop_map(u64::from)
}

pub fn of(seed: u64) -> Project {
    project(&file(seed))
}
