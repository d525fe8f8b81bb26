//! Every command but `view`, with every flag, value and exit status.

use super::helpers::{
    Folder, assert_close, column, items, json_of, number, png_size, released_samples, succeed,
};
use wavetrain::{Gather, Units, read_curve, read_model, read_record};

const COMMANDS: &str = "render view dispersion eigenfunctions plot convert info masw invert \
                        incidence bench devices example completions";

/// Runs a command with `-o` and `--output` in turn, and checks that each file is of its kind.
#[track_caller]
fn assert_writes(folder: &Folder, command: &str, extensions: &str, open: impl Fn(&str) -> bool) {
    let names: Vec<String> = extensions.split(' ').map(|end| format!("out.{end}")).collect();
    let flags = ["-o", "--output"].iter().cycle();
    let outputs: String = flags.zip(&names).map(|(flag, name)| format!(" {flag} {name}")).collect();
    assert_eq!(folder.run(&format!("{command}{outputs}")), "", "a table went to standard output");
    for name in &names {
        let is_whole = match name.as_str() {
            "out.png" => png_size(&folder.bytes(name))[0] > 0,
            "out.svg" => folder.text(name).contains("</svg>"),
            _ => open(name),
        };
        assert!(is_whole, "{command}: {name}");
    }
}

fn is_curve(folder: &Folder, name: &str) -> bool {
    !read_curve(folder.path(name), Units::Metres).unwrap().is_empty()
}

fn count_layers(folder: &Folder, name: &str) -> usize {
    read_model(folder.path(name), Units::Metres).unwrap().layers().len()
}

fn count_samples(folder: &Folder, name: &str) -> usize {
    read_record(folder.path(name)).unwrap().samples().len()
}

#[test]
fn help_version_completions_and_examples() {
    let folder = Folder::new();
    for help in ["-h", "--help", "help"] {
        let text = folder.run(help);
        assert!(COMMANDS.split(' ').all(|command| text.contains(command)), "{text}");
    }
    for command in COMMANDS.split(' ') {
        for call in
            [format!("{command} -h"), format!("{command} --help"), format!("help {command}")]
        {
            assert!(folder.run(&call).contains(&format!("wavetrain {command}")), "{call}");
        }
    }
    for version in ["-V", "--version"] {
        assert!(folder.run(version).starts_with(concat!("wavetrain ", env!("CARGO_PKG_VERSION"))));
    }
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(folder.run(&format!("completions {shell}")).contains("eigenfunctions"));
    }
    assert!(folder.run("example").lines().any(|line| line.starts_with("menke ")));
    for name in ["menke", "MENKE"] {
        let scene = wavetrain::Scene::from_toml(&folder.run(&format!("example {name}"))).unwrap();
        assert_eq!(scene.render().unwrap().traces().len(), 4);
    }
}

#[test]
fn common_flags_go_before_or_after_any_command() {
    let folder = Folder::new();
    let common = "--backend cpu --adapter any --units m --threads 1 --quiet --json";
    for command in [
        "render menke -o out.npy",
        "dispersion menke --frequencies 5",
        "eigenfunctions site.toml --frequency 5",
        "plot shot.su -o out.svg",
        "convert shot.su -o out.npy",
        "info shot.su",
        "masw spread.npy",
        "invert picks_m.csv --layers 1",
        "incidence station.csv --vp 600 --vs 140",
        "devices",
        "example",
    ] {
        for call in [format!("{common} {command}"), format!("{command} {common}")] {
            assert!(folder.run(&call).starts_with('{'), "{call}");
        }
    }
    let render = "render menke --set method=exact -o out.npy";
    let messages = |flag| succeed(&mut folder.command(&format!("{render} {flag}"))).stderr;
    assert!(!messages("").is_empty());
    assert!(messages("-q").is_empty() && messages("--quiet").is_empty());
}

#[test]
fn back_ends_and_adapters_are_chosen() {
    let folder = Folder::new();
    for (asked, used) in
        [("auto", "cpu"), ("cpu", "cpu"), ("gpu", "gpu"), ("reference", "reference")]
    {
        let report = folder.json(&format!("render menke -o out.npy --backend={asked}"));
        assert_eq!(report["backend"], used);
    }
    assert!(folder.run("devices").contains("cpu"));
    let devices = folder.json("devices");
    let name = devices["adapters"][0]["name"].as_str().unwrap();
    let report = json_of(folder.command("render menke -o out.npy --adapter").arg(name));
    assert_eq!(report["device"], name);
}

#[test]
#[cfg(target_os = "linux")]
fn wgpu_backend_narrows_the_adapters() {
    let folder = Folder::new();
    for api in ["vulkan", "gl"] {
        let devices = json_of(folder.command("devices").env("WGPU_BACKEND", api));
        assert!(items(&devices["adapters"]).iter().all(|adapter| adapter["api"] == api));
    }
    // Linux has no Metal, so there is no GPU.
    let mut command = folder.command("render menke --backend gpu");
    assert_eq!(command.env("WGPU_BACKEND", "metal").output().unwrap().status.code(), Some(1));
}

#[test]
fn threads_are_set_by_the_flag_or_by_rayon_num_threads() {
    let folder = Folder::new();
    let cpu = |flag: &str, variable: &str| {
        let mut command = folder.command(&format!("render menke -o out.npy {flag}"));
        json_of(command.env("RAYON_NUM_THREADS", variable))["device"].clone()
    };
    assert_eq!(cpu("", "3"), cpu("--threads 3", "5"));
    assert_ne!(cpu("", "3"), cpu("", "5"));
}

#[test]
fn render() {
    let folder = Folder::new();
    let one_trace = "render menke --set receivers.distances=[2] --set medium.q=";
    let is_trace = |name: &str| count_samples(&folder, name) == 128;
    assert_writes(&folder, one_trace, "png svg npy csv sgy su mseed sac", is_trace);

    // The default scene, `dense`, has 2000 samples.
    assert_eq!(folder.json("render --set receivers.distances.count=2")["samples"], 2000);
    assert_eq!(png_size(&folder.bytes("section.png")), [1600, 1000]);

    std::fs::create_dir(folder.path("parts")).unwrap();
    folder.run("render site.toml --shard 0/2 -o parts/0.npy");
    folder.run("render site.toml --shard 1/2 -o parts/1.npy");
    folder.run("render site.toml -o whole.npy");
    folder.run("convert parts -o joined.npy");
    assert!(folder.bytes("joined.npy") == folder.bytes("whole.npy"));
}

#[test]
fn dispersion() {
    let folder = Folder::new();
    let modes = |flags: &str| folder.json(&format!("dispersion {flags}"))["modes"].clone();
    assert!(items(&modes("")).len() > 100);
    for list in ["10:30:3", "10,20,30"] {
        let found = modes(&format!("profile_m.mod --modes 1 --frequencies {list}"));
        assert_eq!(column(&found, "frequency_hz"), [10.0, 20.0, 30.0]);
    }
    let love = "site.toml --frequencies 60 --wave love";
    assert_eq!(column(&modes(&format!("{love} --modes all")), "mode"), [0.0, 1.0, 2.0]);
    assert_eq!(column(&modes(&format!("{love} --modes 2")), "mode"), [0.0, 1.0]);
    assert_eq!(column(&modes(&format!("{love} --set medium.modes=2")), "mode"), [0.0, 1.0]);
    for wave in ["rayleigh", "love"] {
        let velocity = |solver: &str| {
            let found =
                modes(&format!("site.toml --frequencies 20 --wave {wave} --solver {solver}"));
            assert_eq!(found[0]["wave"], wave);
            number(&found[0]["phase_velocity_m_s"])
        };
        assert_close(velocity("ritz"), velocity("exact"), 1e-3);
    }
    let command = "dispersion site.toml --frequencies 10:30:3";
    assert_writes(&folder, command, "csv dsp png svg", |name| is_curve(&folder, name));
}

#[test]
fn eigenfunctions() {
    let folder = Folder::new();
    let rows = |flags: &str| folder.run(&format!("eigenfunctions {flags}")).lines().count() - 1;
    assert_eq!(rows("profile_m.csv --frequency 5 --depths 0:10:6"), 6);
    assert_eq!(rows("site.toml --frequency 20 --depths 0,2,4 --wave rayleigh --solver exact"), 3);
    let love = "site.toml --frequency 60 --depths 1 --wave love";
    assert_eq!(rows(&format!("{love} --modes all --solver ritz")), 3);
    assert_eq!(rows(&format!("{love} --modes 2")), 2);
    assert_eq!(rows(&format!("{love} --set medium.modes=2")), 2);
    let is_table = |name: &str| folder.text(name).lines().count() > 100;
    assert_writes(&folder, "eigenfunctions site.toml --frequency 20", "csv png svg", is_table);
}

#[test]
fn plot() {
    let folder = Folder::new();
    folder.run("plot shot.su");
    assert_eq!(png_size(&folder.bytes("record.png")), [1600, 1000]);
    assert_writes(&folder, "plot shot_0001.sac shot_0002.sac", "png svg", |_| false);

    let draw = |flags: &str| {
        folder.run(&format!("plot shot.su --size 480x360 -o out.png {flags}"));
        folder.bytes("out.png")
    };
    let plain = draw("");
    assert_eq!(png_size(&plain), [480, 360]);
    assert!(draw("--normalize trace --style wiggle --gain 1 --colormap seismic") == plain);
    let mut pictures = vec![plain];
    for flags in [
        "--band 10:30",
        "--window -0.01:0.2",
        "--reduction-velocity 300",
        "--normalize global",
        "--normalize agc",
        "--agc 0.2",
        "--gain 2.5",
        "--style density",
        "--style density --colormap grey",
        "--style density --colormap night",
        "--overlay site.toml",
        "--overlay site.toml --set source.frequency=15",
        "--overlay site.toml --common-scale",
        "--dt 0.002",
        "--start -0.1",
        "--offsets -30:30",
    ] {
        let picture = draw(flags);
        assert!(!pictures.contains(&picture), "{flags} changes nothing");
        pictures.push(picture);
    }
}

#[test]
fn convert() {
    let folder = Folder::new();
    let first = &released_samples("stored/shot.npy")[..128];
    let is_same = |name: &str| read_record(folder.path(name)).unwrap().samples() == first;
    assert_writes(&folder, "convert shot_0001.sac", "npy csv sgy su mseed sac", is_same);
    assert_writes(&folder, "convert lossy.csv", "mod model", |name| {
        count_layers(&folder, name) == 3
    });
    assert_writes(&folder, "convert picks_km.csv", "dsp", |name| is_curve(&folder, name));

    folder.run("convert shot.su far.su -o joined.mseed");
    assert_eq!(count_samples(&folder, "joined.mseed"), 5 * 128);
    folder.run("convert shot.su --dt 0.5 --start -2 --offsets 1:3 --units km -o moved.npy");
    let moved = read_record(folder.path("moved.npy")).unwrap();
    let last = moved.trace(2);
    assert_eq!((last.dt, last.start, last.offset), (0.5, -2.0, Some(3000.0)));
}

#[test]
fn info() {
    let folder = Folder::new();
    assert!(folder.run("info shot.su").contains("12.5"));
    let traces = |flags: &str| folder.json(&format!("info shot.su {flags}"))["traces"].clone();
    for offsets in ["-4:4", "-4:4:3", "-4,0,4"] {
        assert_eq!(column(&traces(&format!("--offsets {offsets}")), "offset"), [-4.0, 0.0, 4.0]);
    }
    assert_eq!(column(&traces("--units km"), "offset"), [-0.01, 0.0125, 0.015]);
    assert_eq!(column(&traces("--dt 1e-3"), "dt"), [0.001; 3]);
    assert_eq!(column(&traces("--start -1.5"), "start"), [-1.5; 3]);
}

#[test]
fn masw() {
    /// The fundamental mode of `site.toml` at 30 Hz, m/s.
    const VELOCITY: f64 = 192.2;
    let folder = Folder::new();
    let picks = |flags: &str| folder.json(&format!("masw spread.npy {flags}"))["picks"].clone();
    for flags in [
        "--transform phase-shift --modes 1 --wave rayleigh",
        "--transform fk --modes all",
        "--transform sasw --pair 3,6",
        "--velocities 100:400:151 --window -0.1:0.5 --modes 2",
        "--units km --velocities 0.1:0.4:151",
        "--dt 0.004 --start -0.001 --offsets 6:36",
        "spread.npy --offsets 6:36 --offsets 6:36:16",
        "--backend gpu",
        "--backend reference",
    ] {
        let found = picks(&format!("--frequencies 20:40:21 {flags}"));
        let pick = items(&found).iter().find(|pick| pick["frequency_hz"] == 30.0).expect(flags);
        let kilometres = pick["phase_velocity_km_s"].as_f64().map(|velocity| 1e3 * velocity);
        assert_close(kilometres.or(pick["phase_velocity_m_s"].as_f64()).unwrap(), VELOCITY, 0.05);
    }
    assert_eq!(picks("--wave love")[0]["wave"], "love");
    let band = column(&picks("--band 20:30"), "frequency_hz");
    assert!(band.iter().all(|frequency| (20.0..=30.0).contains(frequency)));

    let is_whole = |name: &str| match name {
        "out.npy" => folder.bytes(name).starts_with(b"\x93NUMPY"),
        _ => is_curve(&folder, name),
    };
    assert_writes(&folder, "masw spread.npy", "png svg npy csv dsp", is_whole);
    let draw = |flags: &str| {
        let axes = "--frequencies 20,30,40 --velocities 150,200,250,300";
        folder.run(&format!("masw spread.npy {axes} {flags} -o out.svg"));
        folder.bytes("out.svg")
    };
    assert!(draw("--model site.toml") == draw("--overlay site.toml"));
    assert!(draw("--model profile_m.mod") != draw(""));
}

#[test]
fn invert() {
    let folder = Folder::new();
    let bounds = "--vs 150:500 --depths 3:8 --poisson 0.25:0.35 --density 1900";
    let search = "--layers 2 --seed 3 --increasing --water-depth 0.5";
    let report = folder.json(&format!("invert picks_m.csv picks_km.dsp {search} {bounds}"));
    let layers = &report["model"];
    assert_eq!(column(layers, "density_kg_m3")[1..], [1900.0; 2]);
    let thickness = column(layers, "thickness_m");
    assert!(thickness[0] == 0.5 && (3.0..=8.0).contains(&thickness[1]));
    let vs = column(layers, "vs_m_s");
    assert!(vs[0] == 0.0 && 150.0 <= vs[1] && vs[1] <= vs[2] && vs[2] <= 500.0);
    // Those Poisson's ratios, as vp over vs.
    assert!((1.73..2.09).contains(&(number(&layers[1]["vp_m_s"]) / vs[1])));

    let command = "invert picks_m.csv --layers 2";
    assert_writes(&folder, command, "csv mod model png svg", |name| {
        count_layers(&folder, name) == 2
    });
}

#[test]
fn incidence() {
    const GROUND: &str = "--vp 600 --vs 140";
    let folder = Folder::new();
    let angle = |flags: &str| number(&folder.json(&format!("incidence {flags}"))["angle_deg"]);
    for flags in [
        "station.csv --wave p",
        "station_0001.sac station_0002.sac --components z,r --band 5:80 --window 0.01:0.5",
        "station.npy --components z,r --dt 0.002 --start -0.1 --window -0.05:0.9",
        "station.npy --components z --components r --offsets 10,10",
    ] {
        assert_close(angle(&format!("{flags} {GROUND}")), 20.0, 1e-2);
    }
    assert_close(angle("station.csv --units km --vp 0.6 --vs 0.14"), 20.0, 1e-2);

    // A source at a back azimuth of −150° sends its wave 30° east of north.
    let station = read_record(folder.path("station.npy")).unwrap();
    let (sine, cosine) = 30f32.to_radians().sin_cos();
    for (flags, shares) in [("z,r,t", [1.0, 0.0]), ("z,n,e --back-azimuth -150", [cosine, sine])] {
        let radial = |share: f32| station.trace(1).samples.iter().map(move |value| share * value);
        let mut samples = station.trace(0).samples.to_vec();
        samples.extend(shares.into_iter().flat_map(radial));
        Gather::new(0.001, &[0.0; 3], samples).unwrap().save(folder.path("three.npy")).unwrap();
        assert_close(angle(&format!("three.npy --components {flags} {GROUND}")), 20.0, 1e-2);
    }

    let sv = format!("sv.su --components z,r --wave sv {GROUND}");
    assert_close(angle(&sv), 5.0, 1e-2);
    assert_close(angle(&format!("{sv} --pick smaller")), 5.0, 1e-2);
    assert!(angle(&format!("{sv} --pick larger")) > 10.0);
    let is_trace = |name: &str| count_samples(&folder, name) == count_samples(&folder, "sv.su") / 2;
    assert_writes(&folder, &format!("incidence {sv}"), "png svg csv sac", is_trace);
}

#[test]
fn bench() {
    let folder = Folder::new();
    let small = "--set receivers.distances.count=2 --set time.samples=500";
    assert!(folder.run(&format!("bench --backend cpu {small}")).contains("cpu"));
    let report = folder.json("bench menke --sweep --backend cpu");
    let traces = column(&report["results"], "traces");
    assert!(traces.is_sorted() && traces[0] < traces[traces.len() - 1], "{traces:?}");
}

#[test]
fn bad_input_exits_with_2_and_other_failures_with_1() {
    let folder = Folder::new();
    for (arguments, status) in [
        ("", 2),
        ("no-such-command", 2),
        ("render --no-such-flag", 2),
        ("render absent.toml", 2),
        ("render menke --set medium.no_such_key=1", 2),
        ("render menke -o out.no-such-format", 2),
        ("info absent.sgy", 2),
        ("convert shot.su -o shot.su", 2),
        ("render menke -o absent/out.npy", 1),
        ("render menke --backend gpu --adapter no-such-adapter", 2),
    ] {
        let output = folder.command(arguments).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}");
        assert!(output.stdout.is_empty() && !output.stderr.is_empty(), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    assert!(succeed(Folder::new().command("example").stdout(writer)).stderr.is_empty());
}

#[test]
#[cfg(unix)]
fn an_interrupt_exits_with_130() {
    use std::time::{Duration, Instant};
    /// It only keeps a broken program from hanging the tests.
    const PATIENCE: Duration = Duration::from_secs(60);

    let folder = Folder::new();
    std::fs::create_dir(folder.path("out")).unwrap();
    let slow = "render benchmark --backend reference --threads 1 -o out/slow.npy \
                --set receivers.distances.count=100000";
    let mut program = super::helpers::Running(folder.command(slow).spawn().unwrap());
    let began = Instant::now();
    while folder.path("out").read_dir().unwrap().next().is_none() {
        assert!(began.elapsed() < PATIENCE, "the output was never begun");
        std::thread::sleep(Duration::from_millis(10));
    }
    let kill = format!("kill -INT {}", program.0.id());
    succeed(std::process::Command::new("sh").args(["-c", &kill]));
    assert_eq!(program.0.wait().unwrap().code(), Some(130));
}
