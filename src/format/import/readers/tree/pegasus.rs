//! The YAML of Pegasus 5.

use super::rows;
use super::value::Value;
use crate::format::import::fields::{Graph, Hint, Role};
use crate::format::import::readers::trace::Trace;
use crate::format::notes::Notes;
use crate::model::error::{At, Result};
use std::collections::HashMap;

const RUNTIME: &[&str] = &["profiles.pegasus.runtime", "metadata.time"];
const SIZE: &[&str] = &["size", "metadata.size"];

fn program_of(item: &Value) -> [Option<String>; 3] {
    ["namespace", "name", "version"].map(|part| item.get(part).map(Value::cell))
}

pub fn read(file: &Value, notes: &mut Notes) -> Result<Graph> {
    let (mut runtimes, mut sizes) = (HashMap::new(), HashMap::new());
    for program in file.items_at("transformationCatalog.transformations") {
        let on_site = program.list_at("sites")?.first().unwrap_or(program);
        runtimes.insert(
            program_of(program),
            program.number_at(RUNTIME)?.or(on_site.number_at(RUNTIME)?),
        );
    }
    for replica in file.items_at("replicaCatalog.replicas") {
        sizes.insert(replica.text_at(&["lfn"])?, replica.number_at(SIZE)?);
    }
    let mut trace = Trace::new("Pegasus 5");
    trace.graph.draft.name = file.get("name").map(Value::cell);
    for (number, job) in (1..).zip(file.list_at("jobs")?) {
        let mut add = || -> Result<()> {
            let runtime = job
                .number_at(RUNTIME)?
                .or_else(|| *runtimes.get(&program_of(job))?);
            trace.add_job(0, "id", &job.text_at(&["id"])?, runtime)?;
            trace.subworkflows +=
                usize::from(job.get("type").is_some_and(|kind| kind.cell() != "job"));
            let tasks = &mut trace.graph.tasks;
            tasks.set_own(
                "name",
                Role::Label,
                &job.text_at(&["nodeLabel", "name"]).unwrap_or_default(),
            )?;
            let is_read =
                |title: &str| ["id", "name", "uses"].contains(&title) || RUNTIME.contains(&title);
            rows::add_fields(tasks, job, Hint::Aside, &|title| !is_read(title))?;
            for uses in job.list_at("uses")? {
                let name = uses.text_at(&["lfn"])?;
                let size = uses.number_at(SIZE)?.or_else(|| *sizes.get(&name)?);
                trace.add_file(&uses.text_at(&["type"])?, &name, size)?;
            }
            Ok(())
        };
        add().at(format_args!("job number {number}"))?;
    }
    let mut declared = Vec::new();
    for entry in file.list_at("jobDependencies")? {
        let place_of = |id: &str| trace.place_of(id).at("jobDependencies");
        for child in entry.list_at("children")? {
            declared.push((
                place_of(&child.cell())?,
                place_of(&entry.text_at(&["id"])?)?,
            ));
        }
    }
    trace.finish_as_pegasus(declared, notes)
}
