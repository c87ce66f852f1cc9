//! The estimate and the progress bar, on stderr.

use hilbert12::Control;
use indicatif::{HumanBytes, HumanDuration, ProgressBar, ProgressStyle};
use std::io::Write;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(100);
/// Work is long if it takes, or is expected to take, more than this.
const LONG: Duration = Duration::from_secs(1);

/// Runs `work`, and reports on it from another thread if it is long.
pub fn watch<T>(control: &Control, quiet: bool, work: impl FnOnce() -> T) -> T {
    if quiet {
        return work();
    }
    std::thread::scope(|scope| {
        // Dropping the sender wakes the watcher.
        let (_running, finished) = channel();
        let threads = rayon::current_num_threads();
        scope.spawn(move || report(control, threads, &finished));
        work()
    })
}

fn report(control: &Control, threads: usize, finished: &Receiver<()>) {
    let start = Instant::now();
    let (mut worth_saying, mut bar) = (LONG, None);
    while finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        let estimate = control.estimate();
        let time = Duration::from_secs_f64(estimate.seconds / threads as f64);
        if time > worth_saying {
            let memory = (estimate.bytes > 0.0)
                .then(|| format!(" and {} of memory", HumanBytes(estimate.bytes as u64)));
            let _ = writeln!(
                std::io::stderr(),
                "estimate: about {}{}",
                HumanDuration(time),
                memory.unwrap_or_default()
            );
            // A search that raises its precision plans more work as it goes.
            worth_saying = 3 * time;
        }
        if start.elapsed() > LONG {
            bar.get_or_insert_with(new_bar).set_position((control.fraction_done() * 1e4) as u64);
        }
    }
    if let Some(bar) = bar {
        bar.finish_and_clear();
    }
}

/// indicatif draws nothing unless stderr is a terminal.
fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  about {eta} left");
    ProgressBar::new(10_000).with_style(style.expect("the template is valid"))
}
