//! One reader for each format. Each yields named fields, and leaves their meaning to `fields`.

pub mod dot;

mod lines;
pub mod mermaid;

pub mod psplib;
pub mod stg;
pub mod tgff;
mod trace;
pub mod tree;
pub mod xml;
