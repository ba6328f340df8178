//! Pegasus DAX, versions 2.1 and 3.x.

use super::parse::{at, attribute, children, text_of};
use crate::format::import::fields::{Graph, Hint, Records, Role, number};
use crate::format::import::readers::lines::Lines;
use crate::format::import::readers::trace::Trace;
use crate::format::notes::Notes;
use crate::model::error::Result;
use roxmltree::Node;
use std::collections::HashMap;

const RUNTIME: &[&str] = &["runtime", "pegasus:runtime", "time"];
const SIZE: &[&str] = &["size", "pegasus:size"];

/// The key and the text of each `<profile>` and `<metadata>`. A profile's key is led by its namespace.
fn entries(element: Node) -> impl Iterator<Item = (String, String)> {
    children(element, &["metadata", "profile"]).map(|entry| {
        let key = entry.attribute("key").unwrap_or_default();
        match entry.attribute("namespace") {
            Some(space) => (format!("{}:{key}", space.to_lowercase()), text_of(entry)),
            None => (key.into(), text_of(entry)),
        }
    })
}

/// A number in the attribute `keys[0]`, or else in an entry with one of the keys.
fn quantity(element: Node, keys: &[&str]) -> Result<Option<f64>> {
    let in_entry = || Some(entries(element).find(|(key, _)| keys.contains(&&**key))?.1);
    let text = element
        .attribute(keys[0])
        .map(String::from)
        .or_else(in_entry);
    let text = text.filter(|text| !text.trim().is_empty());
    text.as_deref().map(number).transpose()
}

fn program_of<'a>(element: Node<'a, '_>) -> [Option<&'a str>; 3] {
    ["namespace", "name", "version"].map(|part| element.attribute(part))
}

fn add_other_fields(job: Node, tasks: &mut Records) -> Result<()> {
    for extra in job.attributes() {
        match extra.name() {
            "id" | "runtime" => {}
            name @ ("name" | "node-label") => tasks.set_own(name, Role::Label, extra.value())?,
            name => tasks.set(name, Hint::Aside, extra.value())?,
        }
    }
    let mut others = entries(job).filter(|(key, _)| !RUNTIME.contains(&&**key) && key != "id");
    others.try_for_each(|(key, text)| tasks.set(&key, Hint::Aside, &text))
}

pub fn read(root: Node, lines: &Lines, notes: &mut Notes) -> Result<Graph> {
    // The top of the file may describe the programs and the files that the jobs use.
    let (mut runtimes, mut sizes) = (HashMap::new(), HashMap::new());
    for program in children(root, &["executable"]) {
        runtimes.insert(
            program_of(program),
            at(program, || quantity(program, RUNTIME))?,
        );
    }
    for file in children(root, &["file"]) {
        sizes.insert(file.attribute("name"), at(file, || quantity(file, SIZE))?);
    }
    let mut trace = Trace::new("Pegasus DAX");
    for job in children(root, &["job", "dag", "dax"]) {
        at(job, || {
            let runtime = quantity(job, RUNTIME)?.or_else(|| *runtimes.get(&program_of(job))?);
            trace.add_job(
                lines.at(job.range().start),
                "id",
                attribute(job, "id")?,
                runtime,
            )?;
            add_other_fields(job, &mut trace.graph.tasks)
        })?;
        trace.subworkflows += usize::from(job.tag_name().name() != "job");
        for uses in children(job, &["uses"]) {
            at(uses, || {
                let name = attribute(uses, "file").or_else(|_| attribute(uses, "name"))?;
                let size = quantity(uses, SIZE)?.or_else(|| *sizes.get(&Some(name))?);
                trace.add_file(uses.attribute("link").unwrap_or_default(), name, size)
            })?;
        }
    }
    let place_of = |element| at(element, || trace.place_of(attribute(element, "ref")?));
    let mut declared = Vec::new();
    for child in children(root, &["child"]) {
        for parent in children(child, &["parent"]) {
            declared.push((place_of(child)?, place_of(parent)?));
        }
    }
    trace.finish_as_pegasus(declared, notes)
}
