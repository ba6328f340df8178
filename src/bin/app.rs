//! The page.

fn main() {
    dagwatt::binaries::start_page();
}
