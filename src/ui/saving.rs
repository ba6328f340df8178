//! Downloads the project file.

use super::browser;
use crate::format::project_file;
use crate::model::project::Project;

pub fn save_project(project: &Project) {
    browser::save_text(
        &browser::file_name(&project.name, ".json"),
        "application/json",
        &project_file::write(project),
    );
}
