mod edits;
mod merge;
mod options;
mod physics;
mod problem;
mod schedule;
mod text;
mod typed;
