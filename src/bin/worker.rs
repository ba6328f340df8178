//! The web worker that computes for the page.

fn main() {
    dagwatt::binaries::start_worker();
}
