//! The web worker that reads other tools' files. The page loads it with the first such file.

fn main() {
    dagwatt::binaries::start_importer();
}
