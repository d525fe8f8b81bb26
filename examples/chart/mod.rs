//! Panels of curves in an SVG file, for the examples.

use plotters::coord::Shift;
use plotters::prelude::*;
use std::error::Error;
use std::ops::Range;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;
pub type Points = Vec<(f64, f64)>;

/// Blue, red and green.
const COLOURS: [RGBColor; 3] =
    [RGBColor(30, 90, 170), RGBColor(200, 50, 40), RGBColor(40, 140, 70)];
const TITLE_FONT: (&str, u32) = ("sans-serif", 20);
const LABEL_FONT: (&str, u32) = ("sans-serif", 16);
/// Pixels: round a panel, under it and beside it for the labels, and of a line in the legend.
const MARGIN: u32 = 16;
const X_LABEL_ROOM: u32 = 42;
const Y_LABEL_ROOM: u32 = 60;
const LEGEND_LINE: i32 = 20;
/// The most ticks on each axis.
const X_TICKS: usize = 7;
const Y_TICKS: usize = 9;
/// Curves show faintly through the legend.
const LEGEND_OPACITY: f64 = 0.8;

pub struct Axis {
    label: &'static str,
    range: Range<f64>,
}

impl Axis {
    pub fn new(label: &'static str, range: Range<f64>) -> Self {
        Self { label, range }
    }
}

pub struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Curves of one name share a colour. Points outside the panel are left out.
    pub curves: Vec<(&'static str, Points)>,
}

impl Panel {
    fn shows(&self, (x, y): (f64, f64)) -> bool {
        (self.x.range.start..=self.x.range.end).contains(&x) && self.y.range.contains(&y)
    }

    fn draw(&self, area: &DrawingArea<SVGBackend<'_>, Shift>) -> Outcome {
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, TITLE_FONT)
            .margin(MARGIN)
            .x_label_area_size(X_LABEL_ROOM)
            .y_label_area_size(Y_LABEL_ROOM)
            .build_cartesian_2d(self.x.range.clone(), self.y.range.clone())?;
        chart
            .configure_mesh()
            .disable_mesh()
            .x_desc(self.x.label)
            .y_desc(self.y.label)
            .label_style(LABEL_FONT)
            .x_labels(X_TICKS)
            .y_labels(Y_TICKS)
            .draw()?;

        let mut names = Vec::new();
        for (name, points) in &self.curves {
            let known = names.iter().position(|each| each == name);
            let colour = COLOURS[known.unwrap_or(names.len()) % COLOURS.len()];
            let visible = points.iter().copied().filter(|&point| self.shows(point));
            let line = chart.draw_series(LineSeries::new(visible, colour))?;
            if known.is_none() {
                names.push(*name);
                let sample = move |(x, y)| PathElement::new([(x, y), (x + LEGEND_LINE, y)], colour);
                line.label(*name).legend(sample);
            }
        }

        if names.len() > 1 {
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::UpperLeft)
                .background_style(WHITE.mix(LEGEND_OPACITY))
                .label_font(LABEL_FONT)
                .draw()?;
        }
        Ok(())
    }
}

/// Writes the panels, row by row, on a page whose `size` is in pixels.
pub fn draw(path: &str, columns: usize, size: (u32, u32), panels: &[Panel]) -> Outcome {
    let page = SVGBackend::new(path, size).into_drawing_area();
    page.fill(&WHITE)?;

    let areas = page.split_evenly((panels.len() / columns, columns));
    for (panel, area) in panels.iter().zip(&areas) {
        panel.draw(area)?;
    }

    page.present()?;
    println!("wrote {path}");
    Ok(())
}
