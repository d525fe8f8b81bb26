//! Record formats: against ObsPy and segyio, and on small files made here to spring each trap.

use crate::support::*;
use wavetrain::{Gather, read_record};

/// Runs `tests/interop.py` with the Python that `tests/run` sets up.
fn python(desk: &Desk, arguments: &str) -> String {
    let interpreter = std::env::var("WAVETRAIN_PYTHON").unwrap_or("python3".into());
    let ran =
        desk.script(&format!("'{interpreter}' '{}' {arguments}", data("../interop.py").display()));
    assert_eq!(
        ran.status,
        Some(0),
        "ObsPy and segyio are needed, and tests/run installs them: {}",
        ran.err
    );
    ran.out
}

#[test]
fn obspy_and_segyio_read_what_we_write_or_we_refuse_to_write_it() {
    // dt, samples, start, spacing, and the formats that cannot hold that.
    let cases: [(f64, usize, f64, f64, &[&str]); 7] = [
        (0.002, 1000, 0.0, 2.0, &[]),
        (0.000_25, 500, -0.1, 0.25, &[]),
        (0.001, 300, 0.0125, 1000.0, &["su"]),
        (1.0, 2500, 120.0, 5e5, &["sgy", "su"]),
        (1e-7, 2500, 0.0, 0.001, &["sgy", "su", "sac"]),
        (0.001, 100_000, 0.0, 1.0, &["sgy", "su"]),
        (1.0 / 3.0, 3000, 0.0, 1.0, &["sgy", "su"]),
    ];
    let (desk, mut expected) = (Desk::new(), std::collections::HashMap::new());
    for (case, (dt, samples, start, spacing, unfit)) in cases.into_iter().enumerate() {
        let values: Vec<f32> = (0..3 * samples).map(|cell| 1e-9 * (cell as f32).sin()).collect();
        Gather::new(dt, &[spacing, 2.0 * spacing, 3.0 * spacing], values.clone())
            .unwrap()
            .save(desk.path("in.npy"))
            .unwrap();
        for format in ["sgy", "su", "mseed", "sac", "csv", "npy"] {
            let (name, convert) = (
                format!("{case}.{format}"),
                format!("convert in.npy --start={start} -o {case}.{format}"),
            );
            if unfit.contains(&format) {
                desk.refuses(&convert, &[".mseed", ".npy"]);
                continue;
            }
            desk.run(&convert);
            let name = if format == "sac" { format!("{case}_*.sac") } else { name };
            desk.run(&format!("convert {name} -o back.npy"));
            let back = read_record(desk.path("back.npy")).unwrap();
            assert!(
                back.samples() == values
                    && back.trace(2).offset == Some(3.0 * spacing)
                    && back.trace(2).start == start,
                "{name}: {:?}",
                back.trace(2).offset
            );
            assert_close(back.trace(0).dt, dt, 1e-12);
            if !["csv", "npy"].contains(&format) {
                expected.insert(name, (dt, start, spacing, values.clone()));
            }
        }
    }
    let names: Vec<String> = expected.keys().map(|name| format!("'{name}'")).collect();
    let found: serde_json::Value = serde_json::from_str(&python(&desk, &names.join(" "))).unwrap();
    assert!(found.as_array().unwrap().len() > names.len());
    for (name, traces) in found
        .as_array()
        .unwrap()
        .iter()
        .map(|each| (each[0].as_str().unwrap(), each[1].as_array().unwrap()))
    {
        let (dt, start, spacing, values) = &expected[name];
        assert!(
            traces
                .iter()
                .flat_map(|trace| numbers(&trace["samples"]))
                .map(|value| value as f32)
                .eq(values.iter().copied())
                && traces.len() == 3,
            "{name}"
        );
        assert_close(
            traces[2]["dt"].as_f64().unwrap(),
            *dt,
            if name.ends_with("sac") { 1.1e-6 } else { 1e-12 },
        );
        assert!(
            (traces[2]["start"].as_f64().unwrap() - start).abs() < 1e-6,
            "{name}: {}",
            traces[2]["start"]
        );
        traces[2]["offset"]
            .as_f64()
            .into_iter()
            .for_each(|offset| assert_close(offset, 3.0 * spacing, 1e-6));
    }
}

#[test]
fn we_read_what_obspy_and_numpy_write_in_every_encoding_and_byte_order() {
    let desk = Desk::new();
    python(&desk, "fixtures");
    let series: Vec<f32> = (0..3000)
        .map(|i| ((f64::from(i) * 0.7).sin() * (f64::from(i % 300) / 20.0).exp2()).trunc() as f32)
        .collect();
    let names = desk.files();
    assert_eq!(names.len(), 22);
    for name in names {
        // Content decides, not the name.
        desk.script(&format!("cp {name} unnamed.dat"));
        let info = desk.json("info unnamed.dat");
        let dt = [("mseed", 10.0), ("sac", 10.0), ("segy", 0.004), ("su", 0.004)]
            .into_iter()
            .find(|each| name.ends_with(each.0));
        assert!(
            name.ends_with(info["format"].as_str().unwrap())
                && info["traces"][0]["dt"].as_f64() == dt.map(|each| each.1),
            "{name}"
        );
        desk.run("convert unnamed.dat --dt 1 -o out.npy");
        assert!(npy(&desk.path("out.npy")).iter().all(|trace| *trace == series), "{name}");
    }
}

fn small_gather() -> Gather {
    Gather::new(0.002, &[10.0, 12.0], (0..16).map(|value| value as f32).collect()).unwrap()
}

/// The file that we write, with bytes replaced.
fn patched(extension: &str, patches: &[(usize, &[u8])]) -> Vec<u8> {
    let (desk, name) = (Desk::new(), format!("a.{extension}"));
    small_gather().save(desk.path(&name)).unwrap();
    let mut bytes = desk.bytes(if extension == "sac" { "a_0001.sac" } else { &name });
    patches.iter().for_each(|&(at, patch)| bytes[at..at + patch.len()].copy_from_slice(patch));
    bytes
}

/// The first trace's samples, dt, start and offset, as `info` gives them.
fn first_trace(bytes: &[u8]) -> (u64, Option<f64>, Option<f64>, Option<f64>) {
    let desk = Desk::new();
    desk.write("file", bytes);
    let trace = &desk.json("info file")["traces"][0];
    (
        trace["samples"].as_u64().unwrap(),
        trace["dt"].as_f64(),
        trace["start"].as_f64(),
        trace["offset"].as_f64(),
    )
}

#[test]
fn seg_y_and_su_traps() {
    let (first, second, plain) = (3600, 3600 + 272, (8, Some(0.002), Some(0.0), Some(10.0)));
    let both =
        |at: usize, patch: &[u8]| patched("sgy", &[(first + at, patch), (second + at, patch)]);
    let no_field = |scalar: i16| {
        patched(
            "sgy",
            &[
                (first + 36, &[0; 4]),
                (second + 36, &[0; 4]),
                (first + 70, &scalar.to_be_bytes()),
                (second + 70, &scalar.to_be_bytes()),
            ],
        )
    };
    let mut extended = patched("sgy", &[(3504, &[0, 2])]);
    extended.splice(3600..3600, [0x40; 6400]);
    let cases = [
        ("count of 0", both(114, &[0, 0]), plain),
        ("wrong count", both(114, &[1, 206]), plain),
        (
            "interval over 32767",
            both(116, &50_000u16.to_be_bytes()),
            (8, Some(0.05), plain.2, plain.3),
        ),
        ("extended text", extended, plain),
        ("absurd scalar", both(70, &[0, 82]), plain),
        ("coordinates, scalar 0", no_field(0), plain),
        ("coordinates, scalar -100", no_field(-100), (8, plain.1, plain.2, Some(0.1))),
        (
            "time scalar",
            patched("sgy", &[(first + 108, &[0, 25]), (first + 214, &(-10i16).to_be_bytes())]),
            (8, plain.1, Some(0.0025), plain.3),
        ),
        ("feet", patched("sgy", &[(3254, &[0, 2])]), (8, plain.1, plain.2, Some(3.048))),
        (
            "SU with no dt",
            patched("su", &[(116, &[0, 0]), (272 + 116, &[0, 0])]),
            (8, None, plain.2, plain.3),
        ),
    ];
    for (trap, bytes, expected) in cases {
        assert_eq!(first_trace(&bytes), expected, "{trap}");
    }
}

#[test]
fn sac_and_miniseed_traps() {
    assert_eq!(first_trace(&patched("sac", &[(0, &0.040_000_003f32.to_le_bytes())])).1, Some(0.04));
    // Without our note: a time correction of 0.15 s, and a rate of 1/10 in negative factors.
    let foreign = patched(
        "mseed",
        &[(58, &[0, 0]), (40, &1500i32.to_be_bytes()), (32, &[0xff, 0xf6, 0xff, 0xff])],
    );
    assert_eq!(first_trace(&foreign), (8, Some(10.0), Some(0.15), None));
    // One channel whose second record follows on, or comes after a gap.
    for (ticks, traces) in [(160u16, 1), (900, 2)] {
        let desk = Desk::new();
        desk.write(
            "a",
            patched(
                "mseed",
                &[
                    (58, &[0, 0]),
                    (4096 + 58, &[0, 0]),
                    (4096 + 8, b"00001"),
                    (4096 + 28, &ticks.to_be_bytes()),
                ],
            ),
        );
        assert_eq!(read_record(desk.path("a")).unwrap().traces().len(), traces);
    }
}

/// A SEG-2 file of one trace of four 20-bit floats: 1, −2 · 2, 3 · 4 and 5 · 8.
pub fn seg2(general: &[&str], own: &[&str]) -> Vec<u8> {
    let strings = |texts: &[&str]| {
        let all = texts.iter().flat_map(|text| {
            [&(text.len() as u16 + 3).to_le_bytes()[..], text.as_bytes(), &[0]].concat()
        });
        all.chain([0, 0]).collect::<Vec<u8>>()
    };
    let padded = |bytes: &[u8]| [bytes, &vec![0; 32 - bytes.len()]].concat();
    let (general, own) = (strings(general), strings(own));
    let descriptor = padded(
        &[&[0x22, 0x44][..], &(32 + own.len() as u16).to_le_bytes(), &[10, 0, 0, 0, 4, 0, 0, 0, 3]]
            .concat(),
    );
    let data = [0x3210u16, 1, !2, 3, 5].map(u16::to_le_bytes).concat();
    [
        padded(&[0x55, 0x3a, 1, 0, 4, 0, 1, 0, 1]),
        (36 + general.len() as u32).to_le_bytes().to_vec(),
        general,
        descriptor,
        own,
        data,
    ]
    .concat()
}

#[test]
fn seg_2_traps() {
    let place =
        ["SAMPLE_INTERVAL 0.00025", "RECEIVER_LOCATION 70 40 5", "SOURCE_LOCATION 100 40 0"];
    let geometrics = seg2(&["UNITS FEET"], &[&place[..], &["DELAY -0.5"]].concat());
    assert_eq!(first_trace(&geometrics), (4, Some(0.000_25), Some(-0.5), Some(-9.144)));
    assert_eq!(
        first_trace(&seg2(&["INSTRUMENT SUMMIT X One"], &[place[0], "DELAY 0.2"])),
        (4, Some(0.000_25), Some(-0.2), None)
    );
    assert_eq!(
        read_record(Desk::new().write("a.dat", geometrics)).unwrap().samples(),
        [1.0, -4.0, 12.0, 40.0]
    );
}

#[test]
fn a_cut_file_is_refused_with_its_name_and_the_place() {
    let desk = Desk::new();
    for extension in ["sgy", "su", "mseed", "sac", "npy"] {
        let (bytes, name) = (patched(extension, &[]), format!("cut.{extension}"));
        desk.write(&name, &bytes[..bytes.len() - 5]);
        desk.refuses(&format!("convert {name} -o out.csv"), &[&name, "byte"]);
    }
}

#[test]
fn missing_geometry_names_its_flag_and_unequal_traces_make_one_section() {
    let desk = Desk::new();
    desk.write("shot.dat", "Site A, shot 3\n\nChannel 1\tChannel 2\n0.5\t1\n-0.5\t2\n0.25\t3\n");
    desk.refuses("plot shot.dat", &["--dt"]);
    desk.refuses("plot shot.dat --dt 0.001 --overlay hammer", &["--offsets"]);
    desk.refuses("plot shot.dat --dt 0.001 --offsets 1,2,3", &["3 offsets", "2 traces"]);
    let info = desk.json("info shot.dat --dt 0.001 --start -0.1 --offsets -4:4");
    assert_eq!(
        (&info["traces"][0]["offset"], &info["traces"][1]["sum_abs"], &info["traces"][1]["start"]),
        (&(-4.0).into(), &6.0.into(), &(-0.1).into())
    );

    desk.script("mkdir event");
    desk.run("render regional --set 'receivers.distances=[400]' -o event/a.sac");
    desk.run("render regional --set 'receivers.distances=[900]' --set time.dt=1 --set time.samples=333 -o event/b.sac");
    desk.run("plot event --band 0.02:0.1 --reduction-velocity 4 --units km --overlay regional --common-scale -o event.svg");
    assert!(
        ["Time − distance / 4 km/s (s)", "synthetic, same scale", ">Distance (km)<"]
            .iter()
            .all(|text| desk.text("event.svg").contains(text))
    );
    desk.refuses("convert event -o all.sgy", &[".mseed"]);
    desk.run("convert event -o all.mseed");
    assert_eq!(
        read_record(desk.path("all.mseed"))
            .unwrap()
            .traces()
            .map(|trace| (trace.offset, trace.start, trace.dt))
            .collect::<Vec<_>>(),
        [(Some(4e5), 80.0, 0.5), (Some(9e5), 180.0, 1.0)]
    );
}
