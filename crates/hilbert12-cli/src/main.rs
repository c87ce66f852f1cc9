//! The `hilbert12` command: parse, call the library, render.

mod args;
mod commands;
mod progress;
mod render;

use clap::Parser;
use hilbert12::{Control, Error};
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

/// What a command has to say. A table or a verification reports even when some rows fail.
struct Outcome {
    output: String,
    failure: Option<Error>,
}

impl From<String> for Outcome {
    fn from(output: String) -> Self {
        Self { output, failure: None }
    }
}

fn main() -> ExitCode {
    let Err(error) = run(&args::Cli::parse()) else { return ExitCode::SUCCESS };
    // There is nowhere left to report a closed stderr.
    let _ = writeln!(std::io::stderr(), "error: {error}");
    ExitCode::from(if matches!(error, Error::Input(_)) { 2 } else { 1 })
}

fn run(cli: &args::Cli) -> Result<(), Error> {
    // The main thread joins the pool, which saves a short job from waiting for another to wake.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, usize::from));
    let started = pool.use_current_thread().build_global();
    started.map_err(|e| Error::Computation(format!("cannot start the threads: {e}")))?;
    let control = Control::new();
    let outcome = progress::watch(&control, cli.quiet, || commands::run(cli, &control))?;
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(outcome.output.as_bytes()).and_then(|()| stdout.flush()) {
        Err(e) if e.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Computation(format!("cannot write the result: {e}")))
        }
        _ => outcome.failure.map_or(Ok(()), Err),
    }
}
