//! Removes unfinished outputs when a signal or a panic ends the program.

use crate::formats::staged::abandon_outputs_and_exit;

/// The status that shells give a process ended by Ctrl-C.
const INTERRUPTED: i32 = 130;
/// The status of a Rust program that has panicked.
const PANICKED: i32 = 101;

/// This must come before any thread starts, since threads inherit the signals that are blocked.
pub fn tidy_up_at_the_end() {
    let tidy_up = || abandon_outputs_and_exit(INTERRUPTED);
    // The second way sets no handler if any signal is ignored. Without one, a signal only leaves
    // a hidden temporary file behind.
    let _ = match block_ignored_signals() {
        Some(()) => ctrlc::set_handler(tidy_up),
        None => ctrlc::try_set_handler(tidy_up),
    };

    if cfg!(panic = "abort") {
        tidy_up_on_panic();
    }
}

/// Keeps from the handler what the program was started to ignore, as `nohup` does with SIGHUP.
/// It fails where the system does not list those signals.
#[cfg(target_os = "linux")]
fn block_ignored_signals() -> Option<()> {
    use nix::sys::signal::{SigSet, Signal};

    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let digits = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let bits = u128::from_str_radix(digits.trim(), 16).ok()?;

    // The lowest bit stands for signal 1.
    let is_ignored = |&signal: &Signal| bits >> (signal as i32 - 1) & 1 == 1;
    let handled = [Signal::SIGHUP, Signal::SIGINT, Signal::SIGTERM];
    handled.into_iter().filter(is_ignored).collect::<SigSet>().thread_block().ok()
}

#[cfg(not(target_os = "linux"))]
fn block_ignored_signals() -> Option<()> {
    None
}

/// Without unwinding, nothing would drop the unfinished outputs.
fn tidy_up_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        abandon_outputs_and_exit(PANICKED);
    }));
}
