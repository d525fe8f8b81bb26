//! Models, curves, scenes and text records, as people and other programs save them.

use crate::support::*;
use wavetrain::{
    CurvePoint, Layer, Model, Scene, Units, VelocityKind, WaveType, read_curve, read_model,
    read_record,
};

fn model_in(text: impl AsRef<[u8]>) -> wavetrain::Result<Model> {
    read_model(Desk::new().write("file", text), Units::Metres)
}

fn curve_in(text: impl AsRef<[u8]>) -> wavetrain::Result<Vec<CurvePoint>> {
    read_curve(Desk::new().write("file", text), Units::Metres)
}

/// The same bytes in the encodings and line ends that editors give them.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let wide = |order: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect()
    };
    let legacy = text.chars().map(|letter| u8::try_from(letter).unwrap_or(b'?')).collect();
    let plain = [format!("\u{feff}{text}"), text.replace('\n', "\r\n"), text.replace('\n', "\r")]
        .map(String::into_bytes);
    [
        wide(u16::to_le_bytes, "\u{feff}"),
        wide(u16::to_be_bytes, "\u{feff}"),
        wide(u16::to_le_bytes, ""),
        legacy,
    ]
    .into_iter()
    .chain(plain)
    .collect()
}

/// The same comma-separated table as spreadsheets and people lay it out.
fn layouts(csv: &str) -> Vec<Vec<u8>> {
    let quoted: String = csv
        .lines()
        .map(|line| format!("\"{}\"\n", line.replace(',', "\",\"").replace('.', ",")))
        .collect();
    let texts = [
        csv.replace(',', "\t"),
        csv.replace(',', "   "),
        csv.replace(',', ", "),
        csv.replace(',', ";").replace('.', ","),
        csv.replace(',', "\t").replace('.', ","),
        csv.replace('\n', ",,\n,,,\n\n"),
        csv.to_uppercase(),
        format!("Campagne d'été 2024\n\n{csv}"),
        format!("# {csv}"),
        quoted,
    ];
    texts.into_iter().map(String::into_bytes).chain(encodings(&format!("Données\n{csv}"))).collect()
}

#[test]
fn every_layout_of_a_table_reads_alike() {
    let model = "thickness_m,vp_m_s,vs_m_s,density_kg_m3\n2.5,400,180.5,1750\n0,2000,700,2100\n";
    let curve = "wave,mode,frequency_hz,phase_velocity_m_s,std_m_s\nlove,1,5.5,300.25,3\nrayleigh,0,10,200,2.5\n";
    let record = "time_s,x=1m,x=2m\n0,1.5,-2e-3\n0.25,2,3\n0.5,4,5\n";
    let samples = |text: &[u8]| {
        read_record(Desk::new().write("file", text))
            .map(|gather| (gather.samples().to_vec(), gather.trace(1).dt, gather.trace(1).offset))
    };
    for ((model, curve), record) in
        layouts(model).into_iter().zip(layouts(curve)).zip(layouts(record))
    {
        let shown = String::from_utf8_lossy(&curve).into_owned();
        assert_eq!(
            model_in(model).expect(&shown),
            crate::support::model(&[[2.5, 400.0, 180.5, 1750.0], [0.0, 2000.0, 700.0, 2100.0]])
        );
        let point = curve_in(curve).expect(&shown)[0];
        assert_eq!(
            (point.wave, point.mode, point.frequency, point.velocity),
            (WaveType::Love, 1, 5.5, 300.25),
            "{shown}"
        );
        assert_close(point.deviation.unwrap(), 3.0, 1e-12);
        assert_eq!(
            samples(&record).expect(&shown),
            (vec![1.5, 2.0, 4.0, -2e-3, 3.0, 5.0], 0.25, Some(2.0)),
            "{shown}"
        );
    }
    assert_eq!(
        samples(b"time_s,x=1m,x=2m\n0.5,4,5\n0.25,2,3\n0,1.5,-2e-3\n").unwrap(),
        samples(record.as_bytes()).unwrap()
    );
}

#[test]
fn a_scene_reads_alike_in_any_encoding_and_letter_case() {
    let (text, expected) =
        (Desk::new().run("example menke").out, scene("menke", &[]).render().unwrap());
    for bytes in encodings(&text).into_iter().chain([text.to_uppercase().into_bytes()]) {
        assert_eq!(
            Scene::load(Desk::new().write("a.toml", bytes)).unwrap().render().unwrap().samples(),
            expected.samples()
        );
    }
}

#[test]
fn what_is_ambiguous_or_mistyped_is_refused_by_line() {
    for (error, words) in [
        (
            model_in("5\t1,400\t200\t1,800\n0\t2,000\t700\t2,100\n").unwrap_err(),
            "line 1: the comma in \"1,400\"",
        ),
        (curve_in("f;c\n1,5;200\n2.5;180\n").unwrap_err(), "one decimal mark"),
        (curve_in("1O,200\n20,180\n").unwrap_err(), "line 1: \"1O\" is not a number"),
        (curve_in("f,c\n10,200\n20,\n").unwrap_err(), "line 3: column 2 has no value"),
        (curve_in("depth,load\n10,200\n20,150\n").unwrap_err(), "must name a frequency"),
        (curve_in("period_s,velocity_km_s\n10,3200\n").unwrap_err(), "m or km"),
        (
            read_record(Desk::new().write("a", "time,a\n0,1\n1,1\n2,1\n4,1\n5,1\n6,1\n"))
                .unwrap_err(),
            "line 5",
        ),
    ] {
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn other_programs_models_read_in_their_own_units() {
    let expected = model(&[[40.0, 400.0, 200.0, 1800.0], [0.0, 1500.0, 500.0, 2000.0]]);
    let header = "MODEL.01\nA title\nISOTROPIC\nKGS\nFLAT EARTH\n1-D\nCONSTANT VELOCITY\nLINE08\nLINE09\nLINE10\nLINE11\nH VP VS RHO QP QS ETAP ETAS FREFP FREFS\n";
    for text in [
        "40 400 200 1800\n999 1500 500 2000\n".to_owned(),
        "0 400 200 1800\n40 1500 500 2000\n".into(),
        "Vs (km/s)  Vp (km/s)  Density (g/cm³)  Top depth (m)\n0.2 0.4 1.8 0\n0.5 1.5 2 40\n".into(),
        "# Layered model 7\n2\n40 400 200 1800\n0 1500 500 2000\n# Layered model 8\n1\n0 900 300 2000\n".into(),
        "layer no,h [m],Vs [m/s],rho [kg/m3],saturated/unsaturated,Vp [m/s],nu [-]\n1,40,200,1800,unsat,,0.333333333333333333\n2 (half-space),,500,2000,sat,1500,\n".into(),
        format!("{header}-0.04 0.4 0.2 1.8 0 0 0 0 1 1\n0 1.5 0.5 2 0 0 0 0 1 1\n"),
    ] {
        let found = model_in(&text).expect(&text);
        for (a, b) in found.layers().iter().zip(expected.layers()) {
            [(a.thickness, b.thickness), (a.vp, b.vp), (a.vs, b.vs), (a.density, b.density)].into_iter().for_each(|(a, b)| assert_close(a, b, 1e-12));
        }
        assert!(found.layers().len() == 2 && !found.is_spherical() && found.layers()[0].qs.is_infinite());
    }
    let lossy =
        model_in(format!("{}0 8 4.5 3.3 0.002 250 0 0 1 1\n", header.replace("FLAT", "SPHERICAL")))
            .unwrap();
    assert!(
        lossy.is_spherical()
            && lossy.layers() == [Layer::new(0.0, 8000.0, 4500.0, 3300.0).with_q(500.0, 250.0)]
    );

    let taup = model_in("0 6 3.5 2.7\n30 6 3.5 2.7\nmantle\n30 8 4.5 3.3\n2890 13.7 7.3 5.5\nouter-core\n2890 8 0 9.9\n5150 10 0 12\n").unwrap();
    let (layers, depth) =
        (taup.layers(), taup.layers().iter().map(|layer| layer.thickness).sum::<f64>());
    assert!(
        taup.is_spherical()
            && layers.len() > 50
            && layers[0].thickness == 30e3
            && layers[layers.len() - 1].vs == 7300.0
            && (depth - 2890e3).abs() < 1.0
    );
}

#[test]
fn a_saved_model_reads_back_in_each_format() {
    let (desk, layers) = (
        Desk::new(),
        [
            Layer::new(30.0, 1500.0, 0.0, 1020.0),
            Layer::new(0.0, 1234.5, 456.75, 1900.0).with_q(80.0, 40.0),
        ],
    );
    for name in ["a.csv", "a.mod", "a.model"] {
        Model::new(layers).unwrap().save(desk.path(name)).unwrap();
        assert_eq!(
            read_model(desk.path(name), Units::Kilometres).unwrap().layers(),
            layers,
            "{name}"
        );
    }
}

#[test]
fn other_programs_curves_read_in_their_own_units() {
    let desk = Desk::new();
    for (text, deviation) in [
        ("period_s,phase_velocity_km_s\n0.1,0.2\n", None),
        ("Period (ms)\tSlowness (s/km)\n100\t5\n", None),
        ("SURF96 R G X 0 0.1 0.001 0\nSURF96 R C X 0 0.1 0.2 0.01\n", Some(10.0)),
        (
            "# | Frequency (Hz) | Slowness (s/m) | Stddev (s/m) | Weight | \n10 0.005 0.00025 1 \n",
            Some(10.0),
        ),
        (
            "# | Frequency (Hz) | Slowness (s/m) | Stddev | Weight | \n10 0.005 1.0513157894736842 1 1\n",
            Some(10.0),
        ),
        ("# 1 Rayleigh dispersion mode(s)\n# Mode 0\n10 0.005\n", None),
        ("#Frequency,Velocity,Velstd\n10,200,10\n", Some(10.0)),
        ("wavelength [m]\tc_mean [m/s]\tc_low [m/s]\tc_up [m/s]\n20\t200\t190\t210\n", Some(10.0)),
    ] {
        desk.write("curve", text);
        desk.run("convert curve -o again.dsp");
        for point in [curve_in(text).expect(text)[0], curve_in(desk.bytes("again.dsp")).unwrap()[0]]
        {
            [
                (point.frequency, 10.0),
                (point.velocity, 200.0),
                (point.deviation.unwrap_or(0.0), deviation.unwrap_or(0.0)),
            ]
            .into_iter()
            .for_each(|(a, b)| assert_close(a, b, 1e-9));
        }
    }
    let blocks =
        curve_in("# 2 Love dispersion mode(s)\n# Mode 0\n10 0.005\n# Mode 1\n10 0.004\n").unwrap();
    assert_eq!((blocks[1].wave, blocks[1].mode, blocks[1].velocity), (WaveType::Love, 1, 250.0));
    assert_eq!(curve_in("SURF96 L U X 2 20 3.5 0.01\n").unwrap()[0].kind, VelocityKind::Group);
}

#[test]
fn a_damaged_first_row_is_refused_and_never_taken_for_a_title() {
    for cell in ["#DIV/0!", "#N/A", "n/a", "about 5", "５"] {
        let error =
            curve_in(format!("frequency_hz,phase_velocity_m_s\n{cell},300\n10,200\n20,150\n"))
                .unwrap_err();
        assert!(error.to_string().contains("line 2"), "{cell}: {error}");
    }
    for text in
        ["#N/A,300\n10,200\n20,150\n", "n/a,300\n10,200\n20,150\n", "5,#REF!\n10,200\n20,150\n"]
    {
        assert!(curve_in(text).unwrap_err().to_string().contains("line 1"), "{text}");
    }
}

#[test]
fn a_text_record_keeps_its_geometry_under_a_row_of_units_and_in_any_order_of_columns() {
    for text in
        ["time,x=10m,12.5 m\nms,-,m/s\n0,1,2\n2,3,4\n", "x=10m,x=12.5m,time_s\n1,2,0\n3,4,0.002\n"]
    {
        let desk = Desk::new();
        let gather = wavetrain::read_record(desk.write("record.csv", text)).unwrap();
        let found: Vec<_> =
            gather.traces().map(|trace| (trace.offset, trace.dt, trace.samples.to_vec())).collect();
        assert_eq!(
            found,
            [(Some(10.0), 0.002, vec![1.0, 3.0]), (Some(12.5), 0.002, vec![2.0, 4.0])],
            "{text}"
        );
    }
}
