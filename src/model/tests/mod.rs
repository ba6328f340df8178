mod edits;
mod options;
mod physics;
mod problem;
mod schedule;
mod text;
mod typed;
