//! Files and links: the project format, other tools' formats, and exports.

pub mod clipboard;
mod decode;
pub mod exercise_digest;
pub mod export;
pub mod import;
pub mod json;
pub mod link;
pub mod link_list;
pub mod notes;
pub mod platforms;
pub mod project_file;
pub mod settings;
pub mod sweep_design;
#[cfg(test)]
mod tests;
pub mod view;
pub mod written;
