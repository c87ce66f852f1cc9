//! The `hilbert12` command.

fn main() -> std::process::ExitCode {
    hilbert12_cli::main(std::env::args_os()).into()
}
