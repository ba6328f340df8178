//! The command line.

fn main() -> std::process::ExitCode {
    dagwatt::binaries::command_line()
}
