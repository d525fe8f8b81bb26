//! Each command's files, written again by library calls, are the same byte for byte.

use crate::support::{Desk, data};
use std::path::PathBuf;
use wavetrain::*;

const SPREAD: &str = "--set 'receivers.distances={first=10,last=56,count=24}'";

/// Runs the program into `program.*` and `write` into `library.*`, and compares each pair.
#[track_caller]
fn assert_alike(
    desk: &Desk,
    command: &str,
    extensions: &[&str],
    write: impl FnOnce(&[PathBuf]) -> Result<Written>,
) {
    let outputs: String = extensions.iter().map(|end| format!(" -o program.{end}")).collect();
    desk.run(&format!("{command}{outputs}"));
    let paths: Vec<PathBuf> =
        extensions.iter().map(|end| desk.path(&format!("library.{end}"))).collect();
    let written = write(&paths).unwrap();

    assert!(written.files.len() >= extensions.len());
    for file in written.files {
        let name = file.file_name().unwrap().to_str().unwrap();
        let twin = name.replace("library", "program");
        assert!(desk.bytes(name) == desk.bytes(&twin), "{name} differs from {twin}");
    }
}

fn desk_with_shot() -> Desk {
    let desk = Desk::new();
    desk.run(&format!("render hammer {SPREAD} -o shot.su"));
    desk
}

#[test]
fn convert_with_a_supplied_geometry() {
    let desk = Desk::new();
    let path = desk.write("bare.txt", "3 1 4\n1 5 9\n2 6 5\n3 5 8\n");
    let record = Record::open(&[path]).unwrap().with_dt(0.002).unwrap();
    let record = record.with_start(-0.1).unwrap().with_offsets(Offsets::Span(10.0, 14.0)).unwrap();

    let command = "convert bare.txt --dt 0.002 --start=-0.1 --offsets 10:14";
    assert_alike(&desk, command, &["sgy", "npy", "csv"], |paths| record.write(paths));
    let gather = record.gather().unwrap();
    let middle = gather.trace(1);
    assert_eq!((middle.offset, middle.start, middle.dt), (Some(12.0), -0.1, 0.002));
    assert_eq!(middle.samples, [1.0, 5.0, 6.0, 5.0]);
}

#[test]
fn plot_with_a_filter_and_an_overlay() {
    let desk = desk_with_shot();
    let mut options = PlotOptions::default();
    options.band = Some((10.0, 40.0));
    options.gain_control = Some(GainControl::Window(0.1));
    options.reduction_velocity = Some(400.0);
    options.style.size = [800, 500];
    options.overlay = Some(Scene::load("hammer").unwrap());
    let command = "plot shot.su --band 10:40 --agc 0.1 --reduction-velocity 400 --size 800x500 \
                   --overlay hammer";

    let record = Record::open(&[desk.path("shot.su")]).unwrap();
    let streamed = plot_record(&record, &options).unwrap();
    assert_alike(&desk, command, &["svg", "png"], |paths| streamed.write(paths));
    let in_memory = plot(&record.gather().unwrap(), &options).unwrap();
    assert!(in_memory.to_svg().unwrap() == desk.text("program.svg"));
}

#[test]
fn a_far_record_is_drawn_in_kilometres_by_both() {
    let desk = Desk::new();
    desk.run("render menke --set 'receivers.distances=[30,40]' -o far.su");
    let gather = read_record(desk.path("far.su")).unwrap();
    assert_alike(&desk, "plot far.su", &["svg"], |paths| gather.write(paths));
    assert!(desk.text("library.svg").contains("Distance (km)"));
}

#[test]
fn dispersion_and_eigenfunctions_of_a_scene() {
    let desk = Desk::new();
    let soil = Subject::from(Scene::load("hammer").unwrap());

    let curves = dispersion(&soil, &soil.frequencies(), soil.search().first(2)).unwrap();
    let command = "dispersion hammer --modes 2";
    assert_alike(&desk, command, &["csv", "dsp", "svg"], |paths| curves.write(paths));

    let shapes = eigenfunctions(&soil, 30.0, ModeSearch::new(WaveType::Love)).unwrap();
    let command = "eigenfunctions hammer --frequency 30 --wave love";
    assert_alike(&desk, command, &["csv", "svg"], |paths| shapes.write(paths));
}

#[test]
fn masw_and_then_inversion() {
    let desk = desk_with_shot();
    let shot = read_record(desk.path("shot.su")).unwrap();
    let mut image = masw(&[shot], &MaswOptions::default()).unwrap();
    image.overlay(&Scene::load("hammer").unwrap().into()).unwrap();
    let command = "masw shot.su --model hammer";
    assert_alike(&desk, command, &["csv", "dsp", "npy", "svg"], |paths| image.write(paths));

    write_curve(&image.picks, &[desk.path("picks.csv")], Units::Metres).unwrap();
    assert_eq!(desk.text("picks.csv"), desk.text("program.csv"));
    let picks = read_curve(desk.path("picks.csv"), Units::Metres).unwrap();
    let mut options = InversionOptions::default();
    options.layers = 2;
    let mut profile = invert(&picks, &options).unwrap();
    profile.title = "picks.csv".into();
    let command = "invert picks.csv --layers 2";
    assert_alike(&desk, command, &["csv", "mod", "svg"], |paths| profile.write(paths));
}

#[test]
fn incidence_of_a_record() {
    let path = data("free_surface/sv_12deg.csv");
    let ground = FreeSurface::new(600.0, 140.0).unwrap();
    let mut options = IncidenceOptions::default();
    options.wave = BodyWave::Sv;
    options.pick = AnglePick::Larger;
    let found = incidence(&read_record(&path).unwrap(), &ground, &options).unwrap();
    assert!((found.stations()[0].angle - 12.0).abs() < 1e-3);

    let command =
        format!("incidence '{}' --vp 600 --vs 140 --wave sv --pick larger", path.display());
    assert_alike(&Desk::new(), &command, &["csv", "svg", "sac"], |paths| found.write(paths));
}

#[test]
fn picks_on_a_transverse_component_are_love_waves_unless_the_caller_insists() {
    let desk = Desk::new();
    let transverse = "--set receivers.component=t --set 'source.force=[0,1,0]'";
    desk.run(&format!("render hammer {SPREAD} {transverse} -o t.npy"));
    let shots = [read_record(desk.path("t.npy")).unwrap()];

    let mut options = MaswOptions::default();
    for (flag, wave) in [("", WaveType::Love), ("--wave rayleigh", WaveType::Rayleigh)] {
        options.love_if_transverse = flag.is_empty();
        let image = masw(&shots, &options).unwrap();
        assert!(image.picks.len() > 10 && image.picks.iter().all(|pick| pick.wave == wave));
        assert_eq!(image.to_csv(), desk.run(&format!("masw t.npy {flag}")).out);
    }
}

#[test]
fn the_typed_builder_sets_the_keys_of_a_scene_file() {
    let rock = Layer::new(0.0, 1600.0, 700.0, 2100.0);
    let site = Model::new([Layer::new(5.0, 400.0, 180.0, 1800.0), rock]).unwrap();
    let start = Scene::builder().layers(&site).ricker(20.0).distances(&[40.0]).time(0.002, 400);
    let mechanisms: [(Mechanism, &[(&str, &str)]); 4] = [
        (Mechanism::Force([1.0, 2.0, 3.0]), &[("force", "[1, 2, 3]")]),
        (
            Mechanism::Fault { strike: 10.0, dip: 60.0, rake: 30.0, moment: 5.0 },
            &[("strike", "10"), ("dip", "60"), ("rake", "30"), ("moment", "5")],
        ),
        (
            Mechanism::MomentTensor([1.0, 2.0, 3.0, 4.0, 5.0, 6.0]),
            &[("moment_tensor", "[1, 2, 3, 4, 5, 6]")],
        ),
        (Mechanism::Explosion(7.0), &[("explosion", "7")]),
    ];

    let mut typed = start.clone().source_depth(2.0).receiver_depth(1.0).azimuth(25.0);
    typed = typed.component(Component::R).quantity(Quantity::Velocity).method(Method::Exact);
    for (mechanism, keys) in mechanisms {
        // Each mechanism replaces the one before.
        typed = typed.mechanism(mechanism);
        let mut textual = start
            .clone()
            .set("source.depth", "2")
            .set("receivers.depth", "1")
            .set("receivers.azimuth", "25")
            .set("receivers.component", "r")
            .set("receivers.quantity", "velocity")
            .set("method", "exact");
        for (key, value) in keys {
            textual = textual.set(&format!("source.{key}"), value);
        }
        let [found, expected] =
            [typed.clone(), textual].map(|scene| scene.build().unwrap().render().unwrap());
        assert!(expected.samples().iter().any(|&value| value != 0.0));
        assert_eq!(found.samples(), expected.samples(), "{mechanism:?}");
        assert_eq!(found.trace(0).component, Some(Component::R));
    }
}
