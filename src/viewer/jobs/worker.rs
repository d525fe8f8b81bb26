//! A background thread that always works on the newest request.

use crate::base::progress::Progress;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

/// How often work that can be cancelled looks for a newer request.
const POLL: Duration = Duration::from_millis(4);

/// Wakes the event loop.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// Holds the one request that is waiting, if there is one.
struct Mailbox<Request> {
    newest: Mutex<Option<Request>>,
    filled: Condvar,
    is_closed: AtomicBool,
}

impl<Request> Mailbox<Request> {
    fn lock(&self) -> MutexGuard<'_, Option<Request>> {
        self.newest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed)
    }

    /// Blocks until there is a request, or the mailbox is closed.
    fn take(&self) -> Option<Request> {
        let is_idle = |newest: &mut Option<Request>| newest.is_none() && !self.is_closed();
        let waited = self.filled.wait_while(self.lock(), is_idle);
        waited.unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// The job's side of a worker.
pub struct Desk<Request, Answer> {
    mailbox: Arc<Mailbox<Request>>,
    answers: Sender<Answer>,
    wake: Wake,
}

impl<Request, Answer> Desk<Request, Answer> {
    pub fn post(&self, answer: Answer) {
        if self.answers.send(answer).is_ok() {
            (self.wake)();
        }
    }

    /// Whether a newer request is waiting, or the worker is being stopped.
    pub fn is_unwanted(&self) -> bool {
        self.mailbox.is_closed() || self.is_superseded(Duration::ZERO)
    }

    /// Whether a newer request is waiting, or comes within `patience`.
    pub fn is_superseded(&self, patience: Duration) -> bool {
        let is_empty = |newest: &mut Option<Request>| newest.is_none();
        let waited =
            self.mailbox.filled.wait_timeout_while(self.mailbox.lock(), patience, is_empty);
        let (newest, _) = waited.unwrap_or_else(PoisonError::into_inner);
        newest.is_some()
    }
}

impl<Request: Send, Answer> Desk<Request, Answer> {
    /// Runs `work`. After `grace`, a waiting request that makes it vain cancels its [`Progress`].
    pub fn cancellable<T>(
        &self,
        grace: Duration,
        is_in_vain: impl Fn(&Request) -> bool + Send,
        work: impl FnOnce(&Progress) -> T,
    ) -> T {
        let progress = &Progress::default();
        let mailbox = &self.mailbox;
        std::thread::scope(|scope| {
            // Nothing is ever sent: the watch ends when the sender is dropped.
            let (_working, ended) = channel::<()>();
            scope.spawn(move || {
                let mut wait = grace;
                while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                    if mailbox.is_closed() || mailbox.lock().as_ref().is_some_and(&is_in_vain) {
                        return progress.cancel();
                    }
                    wait = POLL;
                }
            });
            work(progress)
        })
    }

    /// Runs `work`, and cancels its [`Progress`] as soon as there is a newer request.
    pub fn until_superseded<T>(&self, work: impl FnOnce(&Progress) -> T) -> T {
        self.cancellable(Duration::ZERO, |_| true, work)
    }
}

/// The event thread's side.
pub struct Worker<Request, Answer> {
    mailbox: Arc<Mailbox<Request>>,
    answers: Receiver<Answer>,
    thread: Option<JoinHandle<()>>,
}

impl<Request: Send + 'static, Answer: Send + 'static> Worker<Request, Answer> {
    /// The thread lasts as long as the process, unless it is stopped.
    pub fn spawn(
        wake: &Wake,
        mut job: impl FnMut(Request, &Desk<Request, Answer>) + Send + 'static,
    ) -> Self {
        let mailbox = Arc::new(Mailbox {
            newest: Mutex::new(None),
            filled: Condvar::new(),
            is_closed: false.into(),
        });
        let (sender, answers) = channel();
        let desk = Desk { mailbox: mailbox.clone(), answers: sender, wake: wake.clone() };
        let thread = std::thread::spawn(move || {
            while let Some(request) = desk.mailbox.take() {
                job(request, &desk);
            }
        });
        Self { mailbox, answers, thread: Some(thread) }
    }

    /// Cancels the job, waits for its thread to end, and drops the answers that are waiting.
    pub fn stop(&mut self) {
        let mut newest = self.mailbox.lock();
        *newest = None;
        self.mailbox.is_closed.store(true, Ordering::Relaxed);
        drop(newest);
        self.mailbox.filled.notify_one();

        // A thread that has panicked has ended too.
        let _ = self.thread.take().map(JoinHandle::join);
        self.answers.try_iter().for_each(drop);
    }

    /// Replaces any request that has not been started.
    pub fn request(&self, request: Request) {
        *self.mailbox.lock() = Some(request);
        self.mailbox.filled.notify_one();
    }

    /// The oldest answer that is waiting.
    pub fn next_answer(&self) -> Option<Answer> {
        self.answers.try_recv().ok()
    }

    /// The newest answer that is waiting. The others are dropped.
    pub fn newest_answer(&self) -> Option<Answer> {
        self.answers.try_iter().last()
    }

    /// Blocks until there is an answer, or the thread has died.
    pub fn wait_for_answer(&self) -> Option<Answer> {
        self.answers.recv().ok()
    }
}
