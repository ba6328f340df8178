//! Real chips: levels, shared clocks, periods and units.

mod bad_input;
mod listings;
mod optima;
mod platforms;
mod worked;

use serde_json::{Value, json};

/// Two little cores and a big one, with round numbers. At 1 ms a task has a hazard of 1e-13 on either.
fn two_clusters() -> Value {
    json!({"format": "dagwatt", "version": 2, "units": {"time": "ms", "power": "mW"}, "period": 20,
        "clusters": [
            {"id": "little", "shared_clock": true, "speed": 0.5, "idle_power": 2, "fault_rate": 1e-13, "fault_sensitivity": 1,
             "levels": [{"mhz": 500, "volts": 0.8, "power": 12}, {"mhz": 1000, "volts": 1.0, "power": 42}]},
            {"id": "big", "shared_clock": true, "idle_power": 10, "fault_rate": 1e-13, "fault_sensitivity": 1,
             "levels": [{"mhz": 1000, "power": 110}, {"mhz": 2000, "power": 410}]}],
        "processors": [{"id": "cpu0", "cluster": "little"}, {"id": "cpu1", "cluster": "little"}, {"id": "cpu2", "cluster": "big"}],
        "tasks": [{"id": "grab", "time": 1}, {"id": "detect", "time": {"big": 3, "little": 9, "cpu1": 8}}],
        "edges": [{"from": "grab", "to": "detect", "time": 0.5}]})
}

fn is_near(value: f64, expected: f64) -> bool {
    (value - expected).abs() <= 1e-9 * expected.abs()
}
