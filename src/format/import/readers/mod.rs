//! One reader for each format. Each yields named fields, and leaves their meaning to `fields`.

pub mod dot;
mod files;
mod lines;
pub mod mermaid;
mod negatives;
pub mod psplib;
pub mod stg;
pub mod tgff;
pub mod tree;
pub mod xml;
