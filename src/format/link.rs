//! Share links: `v`, the project's version and a dot, and then JSON, zlib-compressed, in URL-safe base64.

use super::json::{self, Count, Name};
use super::notes::Notes;
use super::project_file::own::{ExerciseFields, ScheduleFields};
use super::project_file::{self, File, NEWEST_VERSION, Position};
use super::settings::Settings;
use super::view::View;
use crate::algorithm::registry;
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::generate::recipe::{Factor, Recipe, Shape};
use crate::model::limits;
use crate::model::project::Project;
use crate::model::text::{grouped, quoted};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_with::skip_serializing_none;
use std::sync::Arc;

/// Mail and chat programs break or cut links that are longer.
pub const SAFE_LENGTH: usize = 2000;
/// The four headers of zlib, as base64 starts them.
const PACKED_STARTS: [&str; 4] = ["eA", "eF", "eJ", "eN"];
const LINE_BREAKS: [char; 2] = ['\r', '\n'];
/// What prose often leaves on the end of a link.
pub(super) const PUNCTUATION: [char; 5] = ['.', ',', ')', '>', '='];

/// The fragment of `text`, if `text` is one share link and nothing else: a whole address, or its
/// fragment with or without the `#`. Mail may have put it in angle brackets, or wrapped its lines.
pub fn fragment_of(text: &str) -> Option<String> {
    let link = text.trim().trim_start_matches('<');
    let (page, fragment) = link.split_once('#').unwrap_or(("", link));
    let has_page = !page.is_empty();
    if has_page && !is_address(page) {
        return None;
    }
    let (version, body) = fragment.strip_prefix('v')?.split_once('.')?;
    let is_version = !version.is_empty() && version.bytes().all(|byte| byte.is_ascii_digit());
    // After a page's address it is a link however damaged. Alone, it might be a table or a file name.
    let is_link = is_version && (has_page || looks_packed(body));
    is_link.then(|| fragment.replace(LINE_BREAKS, ""))
}

/// What a link starts with, from the address of the page. That may have been copied with another project's fragment.
pub fn page_of(address: &str) -> Result<&str> {
    let page = address.split_once('#').map_or(address, |(page, _)| page);
    if !is_address(page) {
        refuse!(
            "the base is {}, but must be the page's whole address, such as https://example.org/dagwatt/",
            quoted(address)
        );
    }
    Ok(page)
}

/// A warning, if the link is long enough to need one.
pub fn doubt_about(link: &str) -> Option<String> {
    let (length, safe) = (grouped(link.len()), grouped(SAFE_LENGTH));
    (link.len() > SAFE_LENGTH).then(|| {
        format!("this link has {length} characters, and mail and chat programs may cut one of more than {safe}")
    })
}

pub(super) fn is_base64(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '-' || letter == '_'
}

fn looks_packed(body: &str) -> bool {
    let mut letters = body.trim_end_matches(PUNCTUATION).chars();
    PACKED_STARTS.iter().any(|start| body.starts_with(start))
        && letters.all(|letter| is_base64(letter) || LINE_BREAKS.contains(&letter))
}

/// Whether `text` is a scheme, `://` and more, on one line with no spaces.
pub fn is_address(text: &str) -> bool {
    let Some((scheme, rest)) = text.split_once("://") else {
        return false;
    };
    let is_scheme = scheme.starts_with(|letter: char| letter.is_ascii_alphabetic())
        && scheme
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || "+-.".contains(letter));
    is_scheme
        && !rest.is_empty()
        && !rest.contains(|letter: char| letter.is_whitespace() || letter.is_control())
}

#[skip_serializing_none]
#[derive(Serialize)]
struct Whole {
    project: File,
    view: Option<Value>,
}

/// An unedited generated workflow goes by its recipe.
#[skip_serializing_none]
#[derive(Serialize, Deserialize)]
struct Generated {
    generate: String,
    size: Count,
    processors: Count,
    ccr: Option<f64>,
    heterogeneity: Option<f64>,
    width: Option<f64>,
    out_degree: Option<f64>,
    seed: u64,
    name: Option<Name>,
    settings: Option<Settings>,
    positions: Option<Vec<Position>>,
    exercise: Option<ExerciseFields>,
    schedule: Option<ScheduleFields>,
    #[serde(skip_deserializing)]
    view: Option<Value>,
}

/// The fragment, without its `#`.
pub fn encode(project: &Project, view: &View) -> String {
    let (version, view) = (version_of(project), write_view(view));
    let payload = match project.recipe {
        None => json::write(&Whole {
            project: File::of(project),
            view,
        }),
        Some(recipe) => json::write(&Generated {
            generate: recipe.shape.id().into(),
            size: Count(recipe.size),
            processors: Count(recipe.processors),
            ccr: recipe.ccr,
            heterogeneity: recipe.heterogeneity,
            width: recipe.width,
            out_degree: recipe.out_degree,
            seed: recipe.seed,
            name: (project.name != recipe.name()).then(|| project.name.as_str().into()),
            settings: Settings::of(&project.options),
            positions: (project.positions.as_ref())
                .map(|all| all.iter().copied().map(Position).collect()),
            exercise: project.exercise.as_ref().map(ExerciseFields::of),
            schedule: project.schedule.as_deref().map(ScheduleFields::of),
            view,
        }),
    };
    pack(version, payload.as_bytes())
}

/// Earlier releases would pass over these factors, and draw another graph.
fn version_of(project: &Project) -> usize {
    let has_factors = |recipe: Recipe| recipe.get(Factor::Ccr).or(recipe.heterogeneity).is_some();
    match project.recipe.is_some_and(has_factors) {
        true => project_file::version_of(project).max(3),
        false => project_file::version_of(project),
    }
}

pub(crate) fn pack(version: usize, payload: &[u8]) -> String {
    let level = if payload.len() < 20_000 { 9 } else { 3 };
    format!(
        "v{version}.{}",
        URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(payload, level))
    )
}

/// Only what differs from the default.
fn write_view(view: &View) -> Option<Value> {
    let (mut fields, defaults) = (
        serde_json::to_value(view).ok()?,
        serde_json::to_value(View::default()).ok()?,
    );
    fields
        .as_object_mut()?
        .retain(|key, value| defaults.get(key) != Some(value));
    (*view != View::default()).then_some(fields)
}

fn damaged() -> Error {
    bad_input!("this link is cut off or damaged. Ask for it again, or for the project as a file")
}

/// What follows the version.
pub(crate) fn unpack(body: &str) -> Result<Vec<u8>> {
    let packed = URL_SAFE_NO_PAD
        .decode(body.trim_end_matches(PUNCTUATION))
        .map_err(|_| damaged())?;
    decompress_to_vec_zlib_with_limit(&packed, limits::BYTES.most).map_err(|error| {
        match error.status {
            TINFLStatus::HasMoreOutput => limits::BYTES.exceeded().at("the link, once inflated"),
            _ => damaged(),
        }
    })
}

pub fn decode(fragment: &str) -> Result<(Project, View)> {
    let (version, body) = fragment
        .strip_prefix('v')
        .and_then(|rest| rest.split_once('.'))
        .ok_or_else(damaged)?;
    match version.parse::<usize>() {
        Ok(1..=NEWEST_VERSION) => {}
        Ok(later) if later > NEWEST_VERSION => {
            refuse!(
                "this link is version {later}, from a newer dagwatt. Reload the page to update it"
            )
        }
        _ => return Err(damaged()),
    }

    let bytes = unpack(body)?;
    let payload = json::parse(std::str::from_utf8(&bytes).map_err(|_| damaged())?);
    payload
        .and_then(|payload| read(&payload))
        .map_err(|error| error.at("this link cannot be opened"))
}

fn read(payload: &Value) -> Result<(Project, View)> {
    let notes = &mut Notes::default();
    let project = match payload.get("project") {
        Some(file) => project_file::read(file, notes)?,
        None => regenerate(json::read(payload, "the link", notes)?)?,
    };
    // A view that cannot be read is no reason to withhold the project.
    let mut view: View = payload
        .get("view")
        .and_then(|view| View::deserialize(view).ok())
        .unwrap_or_default();
    view.selection
        .retain(|&task| task < project.workflow.tasks.len());
    for ids in view.series.iter_mut().chain(&mut view.compared) {
        ids.retain(|id| registry::position(id).is_some());
    }
    view.window = view
        .window
        .filter(|&(from, to)| 0.0 <= from && from + 1e-10 < to && to <= 1.0);
    Ok((project, view))
}

fn regenerate(fields: Generated) -> Result<Project> {
    let project = Project::from_recipe(Recipe {
        shape: Shape::parse(&fields.generate)?,
        size: fields.size.0,
        processors: fields.processors.0,
        ccr: fields.ccr,
        heterogeneity: fields.heterogeneity,
        width: fields.width,
        out_degree: fields.out_degree,
        seed: fields.seed,
    })?;
    let positions = fields
        .positions
        .filter(|all| all.len() == project.workflow.tasks.len());
    Ok(Project {
        name: fields.name.map_or(project.name.clone(), |name| name.0),
        options: fields.settings.unwrap_or_default().into_options()?,
        positions: positions.map(|all| Arc::new(all.iter().map(|at| at.0).collect())),
        exercise: fields.exercise.map(ExerciseFields::read),
        schedule: fields.schedule.map(ScheduleFields::read).transpose()?,
        ..project
    })
}
