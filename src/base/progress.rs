//! Following long work, and stopping it.

use super::error::{Error, Result};
use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError};

type Listener = Box<dyn FnMut(usize, usize) -> ControlFlow<()> + Send>;

/// A handle by which a caller follows long work, and may cancel it. Clones share one state.
///
/// Cancelled work ends with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled) after the step
/// that is under way, and leaves no file behind. The default handle listens to nothing.
///
/// ```
/// use std::ops::ControlFlow;
/// use wavetrain::{ErrorKind, Progress, Renderer, Scene};
///
/// let progress = Progress::new(|done, total| {
///     println!("{done} of {total} traces");
///     ControlFlow::Continue(())
/// });
/// let renderer = Renderer::default().progress(progress.clone());
/// let scene = Scene::load("menke")?;
/// renderer.render(&scene)?;
///
/// progress.cancel(); // From any thread.
/// assert_eq!(renderer.render(&scene).unwrap_err().kind(), ErrorKind::Cancelled);
/// # Ok::<(), wavetrain::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Progress {
    cancelled: Arc<AtomicBool>,
    listener: Option<Arc<Mutex<Listener>>>,
}

impl Progress {
    /// Calls `listener` with the steps done and the steps in all, from any thread but from one at
    /// a time. Returning [`ControlFlow::Break`] cancels the work.
    pub fn new(listener: impl FnMut(usize, usize) -> ControlFlow<()> + Send + 'static) -> Self {
        let listener: Listener = Box::new(listener);
        Self { cancelled: Arc::default(), listener: Some(Arc::new(listener.into())) }
    }

    /// Stops all work that has this handle, now or later.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// A handle for a preparatory stage: it is cancelled with this one, and reports nothing.
    pub(crate) fn silent(&self) -> Self {
        Self { cancelled: self.cancelled.clone(), listener: None }
    }

    /// Fails if the work has been cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        if self.cancelled.load(Relaxed) { Err(Error::cancelled()) } else { Ok(()) }
    }

    /// Tells the listener, and fails if the work has been cancelled.
    pub(crate) fn report(&self, done: usize, total: usize) -> Result<()> {
        self.check()?;
        if let Some(listener) = &self.listener {
            let mut listener = listener.lock().unwrap_or_else(PoisonError::into_inner);
            if listener(done, total).is_break() {
                self.cancel();
            }
        }
        self.check()
    }

    /// A count of `total` steps that threads take in any order.
    pub(crate) fn tally(&self, total: usize) -> Tally<'_> {
        Tally { progress: self, done: Mutex::new(0), total }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cancelled = &self.cancelled;
        out.debug_struct("Progress").field("cancelled", cancelled).finish_non_exhaustive()
    }
}

/// Steps that several threads count together.
pub struct Tally<'a> {
    progress: &'a Progress,
    done: Mutex<usize>,
    total: usize,
}

impl Tally<'_> {
    /// Counts some steps as done, and fails if the work has been cancelled.
    pub fn add(&self, steps: usize) -> Result<()> {
        // The lock is held while reporting, so that the listener sees a count that only rises.
        let mut done = self.done.lock().unwrap_or_else(PoisonError::into_inner);
        *done += steps;
        self.progress.report(*done, self.total)
    }

    /// Fails if the work has been cancelled.
    pub fn check(&self) -> Result<()> {
        self.progress.check()
    }
}
