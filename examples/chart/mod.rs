//! Panels of curves in an SVG file, for the examples.

use plotters::prelude::*;
use std::ops::Range;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
pub type Points = Vec<(f64, f64)>;

pub struct Panel {
    pub title: String,
    pub x: (&'static str, Range<f64>),
    pub y: (&'static str, Range<f64>),
    /// Curves of one name share a colour. Points outside the panel are left out.
    pub curves: Vec<(&'static str, Points)>,
}

const COLOURS: [RGBColor; 3] =
    [RGBColor(30, 90, 170), RGBColor(200, 50, 40), RGBColor(40, 140, 70)];

pub fn draw(path: &str, columns: usize, size: (u32, u32), panels: &[Panel]) -> Outcome {
    let page = SVGBackend::new(path, size).into_drawing_area();
    page.fill(&WHITE)?;
    for (area, panel) in page.split_evenly((panels.len() / columns, columns)).iter().zip(panels) {
        let mut chart = ChartBuilder::on(area)
            .caption(&panel.title, ("sans-serif", 20))
            .margin(16)
            .x_label_area_size(42)
            .y_label_area_size(60)
            .build_cartesian_2d(panel.x.1.clone(), panel.y.1.clone())?;
        let mut mesh = chart.configure_mesh();
        mesh.disable_mesh()
            .x_desc(panel.x.0)
            .y_desc(panel.y.0)
            .label_style(("sans-serif", 16))
            .x_labels(7)
            .y_labels(9)
            .draw()?;
        let mut names = Vec::new();
        for (name, points) in &panel.curves {
            let known = names.iter().position(|each| each == name);
            let colour = COLOURS[known.unwrap_or(names.len()) % COLOURS.len()];
            let visible = points.iter().filter(|(x, y)| {
                (panel.x.1.start..=panel.x.1.end).contains(x) && panel.y.1.contains(y)
            });
            let line = chart.draw_series(LineSeries::new(visible.copied(), colour))?;
            if known.is_none() {
                names.push(*name);
                line.label(*name)
                    .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour));
            }
        }
        if names.len() > 1 {
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::UpperLeft)
                .background_style(WHITE.mix(0.8))
                .label_font(("sans-serif", 16))
                .draw()?;
        }
    }
    page.present()?;
    println!("wrote {path}");
    Ok(())
}
