//! `dagwatt link`. It schedules nothing: the page does that when the link is opened.

use super::terminal::tell;
use crate::format::import::opened::Opened;
use crate::format::link::{self, SAFE_LENGTH};
use crate::model::error::{Result, refuse};
use crate::model::options::Options;
use crate::model::text::{grouped, quoted};

pub fn link(opened: Opened, flags: &Options, base: &str) -> Result<String> {
    // The base may be copied from the address bar, with another project in its fragment.
    let page = base.split_once('#').map_or(base, |(page, _)| page);
    if !link::is_address(page) {
        refuse!(
            "--base is {}, but must be the page's whole address, such as https://example.org/dagwatt/",
            quoted(base)
        );
    }
    let Opened {
        mut project, view, ..
    } = opened;
    project.options = flags.over(&project.options);
    project.options.check()?;
    project
        .options
        .check_target_suits(project.workflow.runs_per_hour())?;
    let address = format!("{page}#{}", link::encode(&project, &view));
    if address.len() > SAFE_LENGTH {
        let (length, safe) = (grouped(address.len()), grouped(SAFE_LENGTH));
        tell(
            "warning",
            &format!(
                "this link has {length} characters, and mail and chat programs may cut one of more than {safe}. \
                 The project file from dagwatt convert is safer to send"
            ),
        );
    }
    Ok(address + "\n")
}
