//! A background thread that always works on the newest request.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Wakes the event loop.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

struct Mailbox<Request> {
    newest: Mutex<Option<Request>>,
    filled: Condvar,
}

impl<Request> Mailbox<Request> {
    fn lock(&self) -> MutexGuard<'_, Option<Request>> {
        self.newest.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub struct Worker<Request, Answer> {
    mailbox: Arc<Mailbox<Request>>,
    pub answers: Receiver<Answer>,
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

    /// Whether a newer request is waiting, or comes within `patience`.
    pub fn is_superseded(&self, patience: Duration) -> bool {
        let waited =
            self.mailbox
                .filled
                .wait_timeout_while(self.mailbox.lock(), patience, |newest| newest.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.is_some()
    }
}

impl<Request: Send + 'static, Answer: Send + 'static> Worker<Request, Answer> {
    /// The thread lasts as long as the process.
    pub fn spawn(
        wake: &Wake,
        mut job: impl FnMut(Request, &Desk<Request, Answer>) + Send + 'static,
    ) -> Self {
        let (mailbox, (sender, answers)) =
            (Arc::new(Mailbox { newest: Mutex::new(None), filled: Condvar::new() }), channel());
        let desk = Desk { mailbox: mailbox.clone(), answers: sender, wake: wake.clone() };
        std::thread::spawn(move || {
            loop {
                let waited =
                    desk.mailbox.filled.wait_while(desk.mailbox.lock(), |newest| newest.is_none());
                let request = waited.unwrap_or_else(PoisonError::into_inner).take();
                request.into_iter().for_each(|request| job(request, &desk));
            }
        });
        Self { mailbox, answers }
    }

    /// Replaces any request that has not been started.
    pub fn request(&self, request: Request) {
        *self.mailbox.lock() = Some(request);
        self.mailbox.filled.notify_one();
    }
}
