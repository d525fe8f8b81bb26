//! Shows on standard error that the program is working, whatever the command and its stage.
//!
//! One thread ticks from start to end. On a terminal it draws a spinner, or a bar while steps are
//! being counted; anywhere else it prints a plain line now and then. All other printing goes
//! through [`interrupt`] or [`Results`], which keep it out of the way.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, IsTerminal, StdoutLock, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Often enough for a spinner to look alive.
const TICK: Duration = Duration::from_millis(100);
/// Work that is done sooner shows no spinner or bar, which would only flicker.
const DRAWING_DELAY: Duration = Duration::from_millis(400);
/// Work that is done sooner adds no line to a log.
const LINE_DELAY: Duration = Duration::from_secs(2);
/// Lines then come this far apart, which is 120 to the hour.
const LINE_INTERVAL: Duration = Duration::from_secs(30);

const SPINNER: &str = "{spinner} working  {elapsed}";
const BAR: &str = "{spinner} working  {elapsed}  {wide_bar} {percent:>3}%  {eta} left";

/// `None` while nothing is to be shown.
static ACTIVITY: Mutex<Option<Activity>> = Mutex::new(None);
/// Set while a result waits for its reader, such as a pager, which is no work of ours.
static IS_WAITING: AtomicBool = AtomicBool::new(false);

struct Activity {
    began: Instant,
    /// Nothing is shown before this.
    due: Instant,
    /// The steps done and in all, while some are left.
    steps: Option<(usize, usize)>,
    /// What is drawn on a terminal. Without it, plain lines are printed.
    bar: Option<ProgressBar>,
}

fn activity() -> MutexGuard<'static, Option<Activity>> {
    ACTIVITY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts the clock, and the thread that shows it.
pub fn start() {
    let can_draw = !ProgressDrawTarget::stderr().is_hidden();
    let began = Instant::now();
    let due = began + if can_draw { DRAWING_DELAY } else { LINE_DELAY };
    let bar = can_draw.then(ProgressBar::hidden);
    *activity() = Some(Activity { began, due, steps: None, bar });

    let tick_until_stopped = || {
        loop {
            std::thread::sleep(TICK);
            let mut activity = activity();
            let Some(activity) = activity.as_mut() else { return };
            activity.tick();
        }
    };
    // If no thread can be had, the work goes on unseen.
    drop(std::thread::Builder::new().spawn(tick_until_stopped));
}

/// Erases what is drawn, and shows no more.
pub fn stop() {
    if let Some(mut activity) = activity().take() {
        activity.erase();
    }
}

/// Takes note of how far the present stage is.
pub fn count(done: usize, total: usize) {
    let mut activity = activity();
    let Some(Activity { steps, bar, .. }) = activity.as_mut() else { return };

    let is_new_stage = steps.is_none_or(|(before, of)| done < before || total != of);
    *steps = (done < total).then_some((done, total));
    if let Some(bar) = bar
        && is_new_stage
    {
        bar.reset_eta();
    }
}

/// Lets `print` write whole lines to standard error, with nothing drawn in their way.
pub fn interrupt(print: impl FnOnce()) {
    let activity = activity();
    match activity.as_ref().and_then(|activity| activity.bar.as_ref()) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}

impl Activity {
    fn tick(&mut self) {
        if Instant::now() < self.due {
            return;
        }
        match &self.bar {
            Some(bar) => self.draw(bar),
            None if IS_WAITING.load(Relaxed) => {}
            None => self.print_line(),
        }
    }

    fn draw(&self, bar: &ProgressBar) {
        let template = if self.steps.is_some() { BAR } else { SPINNER };
        bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
        if bar.is_hidden() {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }

        let (done, total) = self.steps.unwrap_or_default();
        // This also turns the spinner.
        bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
    }

    fn print_line(&mut self) {
        let seconds = self.began.elapsed().as_secs();
        let share = match self.steps {
            Some((done, total)) => format!(", {}% done", 100 * done / total),
            None => String::new(),
        };
        let line = format!("progress: working for {seconds} s{share}\n");
        // There is nowhere left to report a failure of standard error.
        drop(io::stderr().write_all(line.as_bytes()));
        self.due = Instant::now() + LINE_INTERVAL;
    }

    /// Only plain lines follow.
    fn erase(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
            self.due = Instant::now() + LINE_DELAY;
        }
    }
}

/// Standard output, with the way cleared for a result.
pub struct Results(StdoutLock<'static>);

impl Results {
    /// On a terminal, the result itself shows life. What reads a pipe may print on the terminal
    /// too, so nothing more is drawn there.
    pub fn begin() -> Self {
        let is_file = std::fs::metadata("/dev/stdout").is_ok_and(|found| found.is_file());
        if io::stdout().is_terminal() {
            stop();
        } else if !is_file && let Some(activity) = activity().as_mut() {
            activity.erase();
        }
        Self(io::stdout().lock())
    }
}

impl Write for Results {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        IS_WAITING.store(true, Relaxed);
        let written = self.0.write(bytes);
        IS_WAITING.store(false, Relaxed);
        written
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
