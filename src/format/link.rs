//! Share links: `v1.` and then JSON, zlib-compressed, in URL-safe base64.

use super::json::{self, Object, optional, required};
use super::notes::Notes;
use super::view::View;
use super::{project_file, settings};
use crate::algorithm::registry;
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::generate::{Recipe, Shape};
use crate::model::limits;
use crate::model::project::Project;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde_json::Value;
use std::sync::Arc;

const VERSION: u32 = 1;
/// Mail and chat programs break or cut links that are longer.
pub const SAFE_LENGTH: usize = 2000;

/// The fragment, without its `#`.
pub fn encode(project: &Project, view: &View) -> String {
    let object = match project.recipe {
        None => Object::default().raw("project", project_file::write(project)),
        Some(recipe) => {
            let positions = project
                .positions
                .as_ref()
                .map(|all| json::lines(all.iter().map(project_file::write_position)));
            Object::default()
                .text("generate", recipe.shape.id())
                .number("size", recipe.size as f64)
                .number("processors", recipe.processors as f64)
                .raw("seed", recipe.seed.to_string())
                .text(
                    "name",
                    Some(&*project.name).filter(|&name| name != recipe.name()),
                )
                .raw("settings", settings::write(&project.options))
                .raw("positions", positions)
        }
    };
    pack(object.raw("view", write_view(view)).line().as_bytes())
}

pub(crate) fn pack(payload: &[u8]) -> String {
    let level = if payload.len() < 20_000 { 9 } else { 3 };
    format!(
        "v{VERSION}.{}",
        URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(payload, level))
    )
}

/// Only what differs from the default.
fn write_view(view: &View) -> Option<String> {
    let (mut fields, defaults) = (
        serde_json::to_value(view).ok()?,
        serde_json::to_value(View::default()).ok()?,
    );
    fields
        .as_object_mut()?
        .retain(|key, value| defaults.get(key) != Some(value));
    (*view != View::default()).then(|| fields.to_string())
}

fn damaged() -> Error {
    bad_input!("this link is cut off or damaged. Ask for it again, or for the project as a file")
}

pub fn decode(fragment: &str) -> Result<(Project, View)> {
    let (version, body) = fragment
        .strip_prefix('v')
        .and_then(|rest| rest.split_once('.'))
        .ok_or_else(damaged)?;
    match version.parse::<u32>() {
        Ok(VERSION) => {}
        Ok(later) if later > VERSION => {
            refuse!(
                "this link is version {later}, from a newer dagwatt. Reload the page to update it"
            )
        }
        _ => return Err(damaged()),
    }
    // Prose often leaves its punctuation on the end of a link.
    let packed = URL_SAFE_NO_PAD
        .decode(body.trim_end_matches(['.', ',', ')', '>', '=']))
        .map_err(|_| damaged())?;
    let bytes = decompress_to_vec_zlib_with_limit(&packed, limits::BYTES.most).map_err(
        |error| match error.status {
            TINFLStatus::HasMoreOutput => limits::BYTES.exceeded().at("the link, once inflated"),
            _ => damaged(),
        },
    )?;
    let payload = json::parse(std::str::from_utf8(&bytes).map_err(|_| damaged())?);
    payload
        .and_then(|payload| read(&payload))
        .map_err(|error| error.at("this link cannot be opened"))
}

fn read(payload: &Value) -> Result<(Project, View)> {
    let notes = &mut Notes::default();
    let project = match optional(payload, &["project"], |file| {
        project_file::read(file, notes)
    })? {
        Some(project) => project,
        None => regenerate(payload, notes)?,
    };
    // A view that cannot be read is no reason to withhold the project.
    let mut view: View = payload
        .get("view")
        .and_then(|view| serde::Deserialize::deserialize(view).ok())
        .unwrap_or_default();
    view.selection
        .retain(|&task| task < project.workflow.tasks.len());
    view.series
        .iter_mut()
        .for_each(|series| series.retain(|id| registry::position(id).is_some()));
    view.window = view
        .window
        .filter(|&(from, to)| 0.0 <= from && from + 1e-10 < to && to <= 1.0);
    Ok((project, view))
}

fn regenerate(payload: &Value, notes: &mut Notes) -> Result<Project> {
    let recipe = Recipe {
        shape: required(payload, &["generate"], |value| {
            Shape::parse(&json::name(value)?)
        })?,
        size: required(payload, &["size"], json::count)?,
        processors: required(payload, &["processors"], json::count)?,
        seed: required(payload, &["seed"], |value| {
            value.as_u64().ok_or_else(damaged)
        })?,
    };
    let project = Project::from_recipe(recipe)?;
    let positions = optional(payload, &["positions"], |value| {
        json::list(value)?
            .iter()
            .map(project_file::read_position)
            .collect::<Result<Vec<_>>>()
    })?;
    Ok(Project {
        name: optional(payload, &["name"], json::name)?.unwrap_or_else(|| recipe.name()),
        options: optional(payload, &["settings"], |value| settings::read(value, notes))?
            .unwrap_or_default(),
        positions: positions
            .filter(|all| all.len() == project.workflow.tasks.len())
            .map(Arc::new),
        ..project
    })
}
