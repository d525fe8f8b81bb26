//! How the pointer moves the view and the cursor.

use super::plot::Fractions;
use crate::viewer::session::Session;
use crate::viewer::view::{Cursor, View};
use egui::{Event, Id, Modifiers, MouseWheelUnit, PointerButton, Pos2, Rect, Response, Sense, Ui};

/// One notch of the wheel scales the view by this.
const WHEEL_STEP: f64 = 0.8;
/// A touchpad scrolls in points, of which this many count as a notch.
const POINTS_PER_NOTCH: f64 = 50.0;
/// A smaller box, in points, is a slip of the hand.
const LEAST_BOX: f32 = 6.0;

/// A drag in progress.
#[derive(Clone, Copy)]
struct Grip {
    origin: Pos2,
    /// As it was when the drag began.
    view: View,
    /// Whether the drag draws a box to zoom to. If not, it pans.
    is_boxing: bool,
}

/// What the section should show of the pointer.
pub struct Pointing {
    pub is_hovering: bool,
    /// The box that is being drawn.
    pub selection: Option<Rect>,
}

#[derive(Default)]
pub struct Steering {
    grip: Option<Grip>,
}

impl Steering {
    /// Applies this frame's input to the section, which fills `rect`.
    pub fn steer(&mut self, ui: &Ui, rect: Rect, session: &mut Session) -> Pointing {
        let response = ui.interact(rect, Id::unique("section"), Sense::click_and_drag());
        if response.drag_started() {
            self.grip = Grip::begin(ui, &response, session.view);
        }
        let mut selection = None;
        if let Some(grip) = self.grip
            && let Some(pointer) = ui.input(|input| input.pointer.latest_pos())
        {
            if !grip.is_boxing {
                session.view = grip.panned(pointer, rect);
            } else if response.dragged() {
                selection = Some(grip.box_to(pointer));
            } else if grip.box_to(pointer).size().min_elem() > LEAST_BOX {
                session.view = grip.boxed(session.view, pointer, rect);
            }
        }
        if !response.dragged() {
            self.grip = None;
        }

        if response.double_clicked() {
            session.reset_view();
        }
        if let Some(pointer) = response.hover_pos() {
            let at = Fractions::of(pointer, rect);
            let held = ui.input(|input| input.modifiers);
            for event in ui.input(|input| input.events.clone()) {
                zoom(&mut session.view, &event, held, at);
            }
            let View { time, distance } = session.view;
            session.cursor = Cursor { time: time.at(at.across), distance: distance.at(at.up) };
        }
        Pointing { is_hovering: response.hovered(), selection }
    }
}

impl Grip {
    fn begin(ui: &Ui, response: &Response, view: View) -> Option<Self> {
        let origin = ui.input(|input| input.pointer.press_origin())?;
        let is_shifted = ui.input(|input| input.modifiers.shift);
        let is_boxing = is_shifted || response.dragged_by(PointerButton::Secondary);
        Some(Self { origin, view, is_boxing })
    }

    /// The view that keeps the gripped point under the pointer.
    fn panned(self, pointer: Pos2, rect: Rect) -> View {
        let from = Fractions::of(self.origin, rect);
        let to = Fractions::of(pointer, rect);
        View {
            time: self.view.time.shifted(from.across - to.across),
            distance: self.view.distance.shifted(from.up - to.up),
        }
    }

    fn box_to(self, pointer: Pos2) -> Rect {
        Rect::from_two_pos(self.origin, pointer)
    }

    /// The part of `view` that is in the box.
    fn boxed(self, view: View, pointer: Pos2, rect: Rect) -> View {
        let from = Fractions::of(self.origin, rect);
        let to = Fractions::of(pointer, rect);
        View {
            time: view.time.part(from.across, to.across),
            distance: view.distance.part(from.up, to.up),
        }
    }
}

/// Zooms about the pointer, for a turn of the wheel or a pinch. Shift holds distance still, and
/// Ctrl or Alt holds time. A pinch does not say which keys are `held`.
fn zoom(view: &mut View, event: &Event, held: Modifiers, pointer: Fractions) {
    let (scale, modifiers) = match *event {
        Event::MouseWheel { unit, delta, modifiers, .. } => {
            let per_notch = if unit == MouseWheelUnit::Point { POINTS_PER_NOTCH } else { 1.0 };
            // Some systems turn the wheel sideways while Shift is down.
            let notches = f64::from(delta.x + delta.y) / per_notch;
            (WHEEL_STEP.powf(notches), modifiers)
        }
        // macOS can report a pinch of NaN.
        Event::Zoom(spread) if spread.is_normal() => (f64::from(spread).recip(), held),
        _ => return,
    };
    let factor = |is_held: bool| if is_held { 1.0 } else { scale };
    view.time = view.time.zoomed(pointer.across, factor(modifiers.ctrl || modifiers.alt));
    view.distance = view.distance.zoomed(pointer.up, factor(modifiers.shift));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::view::Span;

    #[test]
    fn a_pinch_zooms_about_the_pointer() {
        let whole = Span { from: 0.0, to: 8.0 };
        let pinched = |spread: f32, held: Modifiers| {
            let mut view = View { time: whole, distance: whole };
            zoom(&mut view, &Event::Zoom(spread), held, Fractions { across: 0.25, up: 1.0 });
            [view.time, view.distance].map(|span| (span.from, span.to))
        };
        assert_eq!(pinched(2.0, Modifiers::NONE), [(1.0, 5.0), (4.0, 8.0)]);
        assert_eq!(pinched(0.5, Modifiers::SHIFT), [(-2.0, 14.0), (0.0, 8.0)]);
        assert_eq!(pinched(f32::NAN, Modifiers::NONE), [(0.0, 8.0); 2]);
    }
}
