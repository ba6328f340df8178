//! Pegasus DAX, versions 2.1 and 3.x.

use super::parse::{at, attribute, children};
use crate::format::import::fields::graph::Graph;
use crate::format::import::fields::ids::no_such_task;
use crate::format::import::fields::numbers::number;
use crate::format::import::fields::records::{Hint, Records};
use crate::format::import::readers::files::{self, Files, Job};
use crate::format::import::readers::lines::Lines;
use crate::format::import::readers::negatives::Negatives;
use crate::format::import::reading::Role;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::Result;
use crate::model::text::counted;
use roxmltree::Node;
use std::collections::HashMap;

const SUBWORKFLOWS: &[&str] = &["dag", "dax"];
const JOBS: &[&str] = &["job", "dag", "dax"];

/// A `<profile>` or `<metadata>` element's key. A profile's is led by its namespace.
fn key_of(entry: Node) -> String {
    let key = entry.attribute("key").unwrap_or_default();
    match entry.attribute("namespace") {
        Some(namespace) => format!("{}:{key}", namespace.to_ascii_lowercase()),
        None => key.into(),
    }
}

fn entries<'a, 'input>(element: Node<'a, 'input>) -> impl Iterator<Item = Node<'a, 'input>> {
    children(element, &["metadata", "profile"])
}

/// A number in the attribute `keys[0]`, or else in an entry with one of the keys.
fn quantity(element: Node, keys: &[&str]) -> Result<Option<f64>> {
    let in_entry = || {
        entries(element)
            .find(|&entry| keys.contains(&key_of(entry).as_str()))?
            .text()
    };
    let text = element.attribute(keys[0]).or_else(in_entry);
    text.filter(|text| !text.trim().is_empty())
        .map(number)
        .transpose()
}

const RUNTIME: &[&str] = &["runtime", "pegasus:runtime", "time"];
const SIZE: &[&str] = &["size", "pegasus:size"];

/// What the top of the file says of the programs and files that the jobs use.
struct Catalogue<'a> {
    /// By namespace, name and version.
    runtimes: HashMap<[Option<&'a str>; 3], f64>,
    sizes: HashMap<&'a str, f64>,
}

fn program_of<'a>(element: Node<'a, '_>) -> [Option<&'a str>; 3] {
    ["namespace", "name", "version"].map(|part| element.attribute(part))
}

impl<'a> Catalogue<'a> {
    fn of(root: Node<'a, '_>) -> Result<Self> {
        let (mut runtimes, mut sizes) = (HashMap::new(), HashMap::new());
        for executable in children(root, &["executable"]) {
            let runtime = at(executable, || quantity(executable, RUNTIME))?;
            runtimes.extend(runtime.map(|runtime| (program_of(executable), runtime)));
        }
        for file in children(root, &["file"]) {
            sizes.extend(
                file.attribute("name")
                    .zip(at(file, || quantity(file, SIZE))?),
            );
        }
        Ok(Self { runtimes, sizes })
    }

    fn runtime_of(&self, job: Node) -> Result<Option<f64>> {
        let of_program = self.runtimes.get(&program_of(job)).copied();
        Ok(quantity(job, RUNTIME)?.or(of_program))
    }

    fn files_of(&self, job: Node, negatives: &mut Negatives) -> Result<Files> {
        let mut files = Files::default();
        for uses in children(job, &["uses"]) {
            at(uses, || {
                let name = uses
                    .attribute("file")
                    .map_or_else(|| attribute(uses, "name"), Ok)?;
                let size = quantity(uses, SIZE)?.or_else(|| self.sizes.get(name).copied());
                let link = uses.attribute("link").unwrap_or_default();
                files.add(link, name, size.map(|size| negatives.size(size)))
            })?;
        }
        Ok(files)
    }
}

fn add_other_fields(job: Node, tasks: &mut Records) -> Result<()> {
    for extra in job.attributes() {
        match extra.name() {
            "id" | "runtime" => {}
            name @ ("name" | "node-label") => {
                tasks.set(name, Hint::Own(Role::Label), extra.value())?
            }
            name => tasks.set(name, Hint::Aside, extra.value())?,
        }
    }
    for entry in entries(job) {
        let key = key_of(entry);
        if !RUNTIME.contains(&key.as_str()) && key != "id" {
            tasks.set(&key, Hint::Aside, entry.text().unwrap_or_default().trim())?;
        }
    }
    Ok(())
}

pub fn read(root: Node, lines: &Lines, notes: &mut Notes) -> Result<Graph> {
    let (mut graph, catalogue) = (Graph::in_seconds("Pegasus DAX"), Catalogue::of(root)?);
    let (mut jobs, mut negatives) = (Vec::new(), Negatives::default());
    for job in children(root, JOBS) {
        let files = catalogue.files_of(job, &mut negatives)?;
        at(job, || {
            let id = attribute(job, "id")?;
            graph.add_task(lines.at(job.range().start), id)?;
            let runtime = catalogue
                .runtime_of(job)?
                .map(|runtime| negatives.runtime(runtime));
            graph
                .tasks
                .set_number("runtime", Hint::Own(Role::Time), runtime)?;
            jobs.push(Job {
                id: id.into(),
                files,
            });
            add_other_fields(job, &mut graph.tasks)
        })?;
    }
    add_edges(root, &jobs, lines, &mut graph, notes)?;
    negatives.report(notes);
    let subworkflows = children(root, SUBWORKFLOWS).count();
    if subworkflows > 0 {
        let count = counted(subworkflows, "sub-workflow");
        notes.add(
            NoteKind::Warning,
            format!("{count} not expanded: each counts as one task"),
        );
    }
    Ok(graph)
}

/// Pegasus also makes a job wait for the writer of each file that it reads.
fn add_edges(
    root: Node,
    jobs: &[Job],
    lines: &Lines,
    graph: &mut Graph,
    notes: &mut Notes,
) -> Result<()> {
    let places: HashMap<&str, usize> = jobs.iter().map(|job| job.id.as_str()).zip(0..).collect();
    let place_of = |element: Node| {
        at(element, || {
            let id = attribute(element, "ref")?;
            places.get(id).copied().ok_or_else(|| no_such_task(id))
        })
    };
    let mut undeclared = files::readers_and_writers(jobs)?;
    for child in children(root, &["child"]) {
        let to = place_of(child)?;
        for parent in children(child, &["parent"]) {
            let from = place_of(parent)?;
            undeclared.remove(&(to, from));
            files::add_edge(
                graph,
                lines.at(parent.range().start),
                &jobs[from],
                &jobs[to],
            )?;
        }
    }
    for &(reader, writer) in &undeclared {
        files::add_edge(graph, 0, &jobs[writer], &jobs[reader])?;
    }
    if !undeclared.is_empty() {
        let edges = counted(undeclared.len(), "edge");
        notes.add(
            NoteKind::Mended,
            format!("{edges} added from a file's writer to its reader, as Pegasus does"),
        );
    }
    Ok(())
}
