//! `dagwatt link`. It schedules nothing: the page does that when the link is opened.

use super::terminal::tell;
use crate::format::import::opened::Opened;
use crate::format::link;
use crate::model::error::Result;
use crate::model::options::Options;

pub fn link(opened: Opened, flags: &Options, base: &str) -> Result<String> {
    let page = link::page_of(base).map_err(|error| error.at("--base"))?;
    let Opened {
        mut project, view, ..
    } = opened;
    project.options = flags.over(&project.options);
    project.options.check()?;
    project
        .options
        .check_target_suits(project.workflow.runs_per_hour())?;
    let address = format!("{page}#{}", link::encode(&project, &view));
    if let Some(doubt) = link::doubt_about(&address) {
        let advice = "The project file from dagwatt convert is safer to send";
        tell("warning", &format!("{doubt}. {advice}"));
    }
    Ok(address + "\n")
}
