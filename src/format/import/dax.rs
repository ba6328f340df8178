//! Pegasus DAX, versions 2.1 and 3.x.

use super::draft::{Cost, Draft, Transfer};
use super::files::Files;
use super::numbers::{Negatives, number};
use super::xml::{self, attribute, children};
use crate::format::notes::Notes;
use crate::model::error::Result;
use roxmltree::Node;
use std::collections::HashMap;

/// A number in an attribute, or else in a `<metadata>` or `<profile>` child with one of these keys.
fn quantity(element: Node, keys: &[&str]) -> Result<Option<f64>> {
    let keyed = |child: &Node| {
        child
            .attribute("key")
            .is_some_and(|key| keys.contains(&key))
    };
    let in_child = || {
        children(element, &["metadata", "profile"])
            .find(keyed)
            .and_then(|child| child.text())
    };
    element
        .attribute(keys[0])
        .or_else(in_child)
        .map(number)
        .transpose()
}

pub fn read(root: Node, notes: &mut Notes) -> Result<Draft> {
    let mut draft = Draft::new("Pegasus DAX");
    let (mut files, mut negatives, mut catalogue) =
        (Vec::new(), Negatives::default(), HashMap::new());
    for file in children(root, &["file"]) {
        catalogue.extend(
            file.attribute("name")
                .zip(xml::at(file, || quantity(file, &["size"]))?),
        );
    }
    for job in children(root, &["job", "dag", "dax"]) {
        let task = xml::at(job, || {
            let runtime =
                quantity(job, &["runtime", "time"])?.map(|runtime| negatives.runtime(runtime));
            draft.add_task(attribute(job, "id")?, Cost::of(runtime))
        })?;
        draft.set_label(task, job.attribute("name"));
        let mut used = Files::default();
        for uses in children(job, &["uses"]) {
            xml::at(uses, || {
                let name = uses
                    .attribute("file")
                    .map_or_else(|| attribute(uses, "name"), Ok)?;
                let size = quantity(uses, &["size"])?.or_else(|| catalogue.get(name).copied());
                used.add(
                    uses.attribute("link").unwrap_or_default(),
                    name,
                    size.map(|size| negatives.size(size)),
                )
            })?;
        }
        files.push(used);
    }
    for child in children(root, &["child"]) {
        let to = xml::at(child, || draft.find(attribute(child, "ref")?))?;
        for parent in children(child, &["parent"]) {
            xml::at(parent, || {
                let from = draft.find(attribute(parent, "ref")?)?;
                draft.add_edge(from, to, Transfer::Bytes(files[from].bytes_to(&files[to])))
            })?;
        }
    }
    negatives.report(notes);
    Ok(draft)
}
