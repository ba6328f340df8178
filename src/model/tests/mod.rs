mod edits;
mod physics;
mod problem;
