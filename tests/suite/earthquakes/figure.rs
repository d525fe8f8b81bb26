//! The figure of stations, and the table that is printed with it.

use super::overlay::{COMPARISON, LATE_AND_STRONG};
use super::*;

/// The beach ball in a figure of the default size: its centre and its radius, in pixels.
const BALL: [f64; 3] = [1440.0, 194.5, 72.0];

#[test]
fn it_has_a_row_for_each_station_and_a_column_for_each_component() {
    let desk = quake_desk();
    desk.run(&format!("{LATE_AND_STRONG} --set receivers.component=enz -o a.mseed"));
    let plot = format!("plot a.mseed --overlay quake.toml {COMPARISON} -o a.svg");
    let table = desk.run(&plot).out;
    assert_mentions(&table, &["YY.CCC..LXT", "236.3", "+1.25", "median of T", "median of all 12"]);

    let svg = desk.text("a.svg");
    let rows = [">XX.AAA<", ">YY.CCC<", ">YY.DDD<", ">XX.BBB<"];
    for labels in [&rows[..], &[">Vertical<", ">Radial<", ">Transverse<"]] {
        assert!(labels.iter().map(|label| svg.find(label).expect(label)).is_sorted());
    }
    assert_mentions(&svg, &["98.62 km, 47°", "202103040506A", "05:06:07 UTC", "Mw 4.6, 8 km deep"]);
    assert_eq!(svg.matches(">1.00, +1.25 s, ×1.5<").count(), 12);

    // A style, or too little room, makes it a section.
    desk.run(&format!("{plot} --style wiggle"));
    assert_mentions(&desk.text("a.svg"), &["component T", "median correlation 1.00"]);

    let station =
        |number: i32| format!("S{number} XX 36 {} 0 0\n", f64::from(number) / 20.0 - 121.0);
    desk.write("STATIONS", String::from_iter((0..32).map(station)));
    desk.run("render quake.toml --set receivers.component=z -o a.mseed");
    assert_mentions(&desk.run(&plot).err, &["rows for 31 stations", "drawn as a section"]);
}

#[test]
fn the_beach_ball_is_that_of_the_textbooks() {
    let desk = quake_desk();
    let quick = "--set method=exact --set medium.modes=1 --set receivers.component=z";
    desk.run(&format!("render quake.toml {quick} -o a.mseed"));

    // Whether it is dark at the centre, and near the rim at every 45° from north.
    let fault = |[strike, dip, rake]: [i32; 3]| {
        format!("source.strike={strike} --set source.dip={dip} --set source.rake={rake}")
    };
    let cases = [
        ("a thrust that strikes north", fault([0, 45, 90]), "#?...?..."),
        ("a normal fault that strikes east", fault([90, 45, -90]), ".##?###?#"),
        ("a left-lateral fault that strikes north", fault([0, 90, 0]), "??#?.?#?."),
        ("an upright fault whose east side rises", fault([0, 90, 90]), "??...?###"),
        ("an explosion", "source.explosion=1e15".into(), "#########"),
        ("an upright CLVD", "source.moment_tensor=[1e15,1e15,-2e15,0,0,0]".into(), ".########"),
    ];
    let [x, y, radius] = BALL;
    for (name, source, truth) in cases {
        desk.run(&format!("plot a.mseed --overlay quake.toml {quick} --set {source} -o a.png"));
        let picture = desk.picture("a.png");
        let near_rim = (0..8).map(|step| (0.85 * radius, f64::from(45 * step).to_radians()));
        for ((reach, azimuth), shade) in
            paired([(0.0, 0.0)].into_iter().chain(near_rim), truth.chars())
        {
            let [column, row] = [x + reach * azimuth.sin(), y - reach * azimuth.cos()];
            let is_dark = picture.get_pixel(column as u32, row as u32)[0] < 128;
            assert!(shade == '?' || is_dark == (shade == '#'), "{name}, toward {azimuth} rad");
        }
    }
}

#[test]
fn a_synthetic_shows_on_the_night_colours() {
    let desk = Desk::new();
    desk.run("render hammer --set receivers.distances.count=8 -o a.npy");
    desk.run("plot a.npy --overlay hammer --style density --colormap night -o a.png");
    // The map itself has no green.
    let is_green = |pixel: &&image::Rgb<u8>| pixel[1] > 180 && pixel[0].max(pixel[2]) < 120;
    assert!(desk.picture("a.png").pixels().filter(is_green).count() > 5000);
}
