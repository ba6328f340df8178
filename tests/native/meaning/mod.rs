//! The user's numbers keep their meaning through files, platforms and exports.

mod times;
mod units;
mod verdicts;

use crate::command_line::{Run, dagwatt};
use serde_json::Value;

const WITH_SIZES: &str = "task,time\na,4\nb,6\n\nfrom,to,size (MB)\na,b,250\n";

/// Each command reads what the one before it printed.
fn piped(input: &str, commands: &[&str]) -> Run {
    let (last, earlier) = commands.split_last().unwrap();
    let input = earlier.iter().fold(input.to_owned(), |input, command| {
        let run = dagwatt(command, &input, "1");
        assert_eq!(run.status, 0, "{command}: {}", run.err);
        run.out
    });
    dagwatt(last, &input, "1")
}

fn json(input: &str, commands: &[&str]) -> Value {
    let run = piped(input, commands);
    serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{commands:?}: {}", run.err))
}

fn times(file: &Value) -> Value {
    let tasks = file["tasks"].as_array().unwrap().iter();
    tasks.map(|task| task["time"].clone()).collect()
}
