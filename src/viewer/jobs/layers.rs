//! The job that fits layers to the record's traces in view.

use super::image::{shot_in_view, window_of};
use super::worker::Desk;
use crate::analysis::inversion::invert_site;
use crate::analysis::inversion::options::SiteOptions;
use crate::analysis::inversion::profile::Inversion;
use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::data::gather::Gather;
use crate::viewer::view::View;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::channel;

const PERCENT: usize = 100;

pub struct Order {
    pub record: Arc<Gather>,
    pub view: View,
    /// s/m.
    pub reduction_slowness: f64,
}

pub enum News {
    /// The percentage that is done.
    Working(usize),
    Done(Box<Result<Inversion>>),
}

/// `None` only cancels the fit that is under way.
pub fn serve(order: Option<Order>, desk: &Desk<Option<Order>, News>) {
    let Some(Order { record, view, reduction_slowness }) = order else { return };
    let (sender, percentages) = channel();
    let progress = Progress::new(move |done, total| match sender.send(PERCENT * done / total) {
        Ok(()) => ControlFlow::Continue(()),
        Err(_) => ControlFlow::Break(()),
    });
    let window = Some(window_of(view, reduction_slowness));
    let options = SiteOptions { window, progress, ..SiteOptions::default() };
    let shot = shot_in_view(&record, view.distance);

    std::thread::scope(|scope| {
        // The options hold the sender, so the percentages end when the fit does.
        let fit = scope.spawn(move || invert_site(&[shot], &[], &options));
        for percentage in percentages {
            if desk.is_unwanted() {
                return;
            }
            desk.post(News::Working(percentage));
        }
        if let Ok(found) = fit.join() {
            desk.post(News::Done(found.into()));
        }
    });
}
