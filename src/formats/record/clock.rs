//! Puts the traces of each shot on one time axis.

use crate::data::header::{Epoch, Event, Header, SECOND, seconds};
use std::collections::HashMap;
use std::sync::Arc;

/// Files of one event round its origin time differently, but by less than this.
const SAME_ORIGIN: Epoch = SECOND;

pub fn is_same_origin(first: Epoch, second: Epoch) -> bool {
    (first - second).abs() < SAME_ORIGIN
}

/// A shot's dated traces count from the first origin time that any of them knows, or else from the
/// earliest of their own zeros. A trace with another origin time keeps that.
pub fn share_time_zero(headers: &mut [Header]) {
    if !headers.iter().any(is_adrift) {
        return;
    }
    let zeros = zeros(headers);

    for header in headers.iter_mut().filter(|header| is_adrift(header)) {
        let (Some(event), Some(own)) = (&header.event, header.date()) else { continue };
        let Zero { epoch, is_origin } = zeros[&header.shot];
        let has_own_origin = event.is_origin && !is_same_origin(own, epoch);
        if has_own_origin || (epoch == own && is_origin == event.is_origin) {
            continue;
        }
        let shift = seconds(own - epoch);
        let reference = event.reference + shift;
        header.start += shift;
        header.event =
            Some(Arc::new(Event { epoch: Some(epoch), is_origin, reference, ..**event }));
    }
}

/// Whether the trace's date says more than its start does. A recorder's trigger is exact and its
/// date is rough; with SAC's origin time, and with no origin at all, it is the other way round.
fn is_adrift(header: &Header) -> bool {
    let is_sac = header.channel.as_ref().is_some_and(|channel| channel.remainder.is_some());
    header.date().is_some() && (header.origin().is_none() || is_sac)
}

#[derive(Clone, Copy)]
struct Zero {
    epoch: Epoch,
    is_origin: bool,
}

/// The time zero of each shot that has a date.
fn zeros(headers: &[Header]) -> HashMap<Option<i32>, Zero> {
    let mut zeros = HashMap::new();
    for header in headers {
        let Some(epoch) = header.date() else { continue };
        let own = Zero { epoch, is_origin: header.origin().is_some() };
        let zero = zeros.entry(header.shot).or_insert(own);
        if !zero.is_origin && (own.is_origin || own.epoch < zero.epoch) {
            *zero = own;
        }
    }
    zeros
}
