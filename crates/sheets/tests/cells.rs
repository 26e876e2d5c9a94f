//! Files and cells as people write them.

mod common;

use common::*;
use echoroute_formats::Choice;
use echoroute_sheets::{Book, Decimal, Options, Times, Weekday};

fn orders() -> String {
    String::from_utf8(sample("orders.csv")).unwrap()
}

#[test]
fn the_plain_sheet_has_its_values() {
    let problem = read(orders());
    assert_eq!(problem.depots[0].window.map(<[f64; 2]>::from), Some([420.0, 1140.0]));
    let stop = &problem.stops[1];
    assert_eq!((&*stop.id, &*stop.name), ("002", "Clinique, aile <B> & C"));
    assert_eq!((lat_lon(stop), windows(stop)), ((47.3889, 0.6942), vec![[540.0, 660.0]]));
    assert_eq!((stop.delivery[0], stop.pickup[0], stop.service), (7.5, 0.0, 4.0));
    assert_eq!(problem.stops[2].delivery, [1.125]);
}

#[test]
fn workbooks_read_like_the_plain_sheet() {
    for name in ["orders.xlsx", "orders.xls", "orders.ods"] {
        assert_eq!(read(sample(name)), read(orders()), "{name}");
    }
}

#[test]
fn every_way_of_saving_reads_the_same() {
    let text = orders();
    let parted = |mark: &str| text.replace(", ", "§").replace(',', mark).replace('§', ", ");
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect();
    let saved: [Vec<u8>; 14] = [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', ",,\n\n").into(),
        format!("Orders, Tuesday\n\n{text}Total,,,89.6,2.7,20.6\n").into(),
        format!("sep=|\n{}", parted("|")).into(),
        parted("\t").into(),
        parted(", ").into(),
        parted(";").replace('.', ",").into(),
        text.replace("001", "=\"001\"").into(),
        text.replace("\n003", &format!("\n{}\n003", text.lines().next().unwrap())).into(),
        utf16(u16::to_le_bytes, &format!("\u{feff}{text}")),
        utf16(u16::to_be_bytes, &text),
        encoding_rs::WINDOWS_1252.encode(&text).0.into(),
    ];
    for (index, bytes) in saved.iter().enumerate() {
        assert_eq!(read(bytes), read(&text), "variant {index}");
    }
}

#[test]
fn an_encoding_is_guessed_aloud_and_can_be_set() {
    let text = "사업장명,위도,경도\n무지개약국,37.34,127.1\n하나약국,37.35,127.2";
    let korean = encoding_rs::EUC_KR.encode(text).0;
    assert_eq!(read(&korean).stops[0].name, "무지개약국");
    assert_eq!(finding(&korean, "EUC-KR").choice, Some(Choice::Encoding));
    let book = Book::open(b"name,lat,lon\nCaf\x8e,47.1,0.6", Some("macintosh")).unwrap();
    assert_eq!(book.import(&Options::default(), None).reading.value.unwrap().stops[0].name, "Café");
}

#[test]
fn rows_keep_the_numbers_that_a_spreadsheet_shows() {
    for end in ["\n", "\r\n", "\r"] {
        let text = "Title\n\nname,lat,lon,delivery\n\"two\nlines\",47.1,0.6,1\n\n\nb,47.2,0.6,-1\n";
        refusal(text.replace('\n', end), "Row 7, column \"delivery\"");
    }
}

#[test]
fn an_open_quote_is_refused_where_it_opens() {
    refusal("lat,lon,name\n47.1,0.6,\"a\n47.2,0.6,b\n47.3,0.6,c\n", "Row 2: A quote opens");
}

#[test]
fn ragged_rows_are_read_and_long_ones_named() {
    let text = "lat,lon,delivery,pickup\n47.1,0.6\n47.2,0.6,3,1,call first\n";
    assert_eq!(read(text).stops[1].delivery, [3.0]);
    finding(text, "More cells than the header has, which may shift values: row 3");
}

#[test]
fn times_have_many_spellings() {
    for (opens, closes) in [
        ("8:30", "17:00"),
        ("8h30", "17h"),
        ("8:30 AM", "5 p.m."),
        ("08:30:00", "17:00:00"),
        ("8.30 Uhr", "17 Uhr"),
        ("8:30 hs", "17hs"),
        ("0830", "1700"),
        ("8.5", "17"),
        ("8.30", "17.00"),
        ("510", "1020"),
        ("0.354166667", "0.708333333"),
        ("1899-12-30 08:30", "2026-03-02T17:00:00"),
    ] {
        assert_eq!(
            windows(&stop("opens\tcloses", &format!("{opens}\t{closes}"))),
            [[510.0, 1020.0]],
            "{opens}"
        );
    }
}

#[test]
fn bare_times_are_guessed_aloud_and_can_be_set() {
    let text = "lat,lon,opens,closes\n47.1,0.6,900,1200";
    assert_eq!(finding(text, "hours and minutes").choice, Some(Choice::Times));
    let problem = read_with(text, |options| options.times = Some(Times::Minutes));
    assert_eq!(windows(&problem.stops[0]), [[900.0, 1200.0]]);
}

#[test]
fn hours_fit_in_one_cell_or_several() {
    let split = [[510.0, 750.0], [840.0, 1140.0]];
    for text in [
        "8:30-12:30, 14:00-19:00",
        "8h30 à 12h30 et 14h à 19h",
        "08:30–12:30 / 14:00–19:00",
        "8:30-12:30 14:00-19:00",
        "8:30am - 12:30pm; 2-7pm",
        "de 8:30 a 12:30 y de 14:00 a 19:00",
        "8.30-12.30 Uhr und 14-19 Uhr",
        "Mo-Fr 08:30-12:30,14:00-19:00",
    ] {
        assert_eq!(windows(&stop("opening hours", text)), split, "{text}");
    }
    assert_eq!(
        windows(&stop("opens\tcloses\topens 2\tcloses 2", "8:30\t12:30\t14:00\t19:00")),
        split
    );
    assert_eq!(windows(&stop("window 1\twindow 2", "8:30-12:30\t14:00-19:00")), split);
    assert_eq!(windows(&stop("earliest\tlatest", "\t10:00")), [[0.0, 600.0]]);
    assert!(stop("hours", "24h").windows.is_empty());
}

#[test]
fn a_window_over_midnight_ends_the_next_day() {
    assert_eq!(windows(&stop("window", "22:00-02:00")), [[1320.0, 1560.0]]);
    assert_eq!(windows(&stop("opens\tcloses", "10 PM\t2 AM")), [[1320.0, 1560.0]]);
    assert_eq!(windows(&stop("opens\tcloses", "0:00:00\t0:00:00")), [[0.0, 1440.0]]);
}

#[test]
fn service_times_take_units() {
    for (header, text) in [
        ("service", "90"),
        ("service", "90 min"),
        ("service", "1:30"),
        ("service", "01:30:00"),
        ("service", "1h30"),
        ("service", "1.5 h"),
        ("service (s)", "5400"),
        ("Service hours", "1.5"),
    ] {
        assert_eq!(stop(header, text).service, 90.0, "{header}: {text}");
    }
}

#[test]
fn grouped_thousands_are_read_by_the_sheets_decimal_mark() {
    for text in ["1,250.5", "1.250,5", "1 250,5", "1'250.5"] {
        assert_eq!(stop("delivery", text).delivery, [1250.5], "{text}");
    }
    let german = "lat;lon;menge\n47,3936;0,6848;1.250";
    assert_eq!(read(german).stops[0].delivery, [1250.0]);
    finding(german, "\"1.250\" is read as 1250");
    let unclear = "x\ty\tdelivery\n3\t4\t1,250";
    assert_eq!(refusal(unclear, "could be 1.25 or 1250").choice, Some(Choice::Decimal));
    let problem = read_with(unclear, |options| options.decimal = Some(Decimal::Comma));
    assert_eq!(problem.stops[0].delivery, [1.25]);
}

#[test]
fn map_features_have_centres_and_hours_by_weekday() {
    let on = |day| import(sample("places.geojson"), |options| options.weekday = Some(day));
    let stops = |day| on(day).reading.value.unwrap().stops;
    let [shop, clinic] = &stops(Weekday::Tuesday)[..] else { panic!("two stops") };
    assert_eq!((&*shop.id, windows(shop)), ("node/1", vec![[510.0, 750.0], [840.0, 1140.0]]));
    assert_eq!(
        (lat_lon(clinic), windows(clinic)),
        ((47.25, 0.75), vec![[0.0, 120.0], [1200.0, 1560.0]])
    );
    let quoted = r#"{"features": [{"geometry": {"coordinates": ["0.5", "47.25"]}}]}"#;
    assert_eq!(lat_lon(&read(quoted).stops[0]), (47.25, 0.5));
    assert_eq!(windows(&stops(Weekday::Saturday)[0]), [[540.0, 720.0]]);
    assert_eq!(windows(&stops(Weekday::Sunday)[0]), [[0.0, 0.0]]);
    assert_eq!(on(Weekday::Sunday).preview.skipped_count, 1);
    assert_eq!(finding(sample("places.geojson"), "Monday").choice, Some(Choice::Weekday));
}

#[test]
fn an_overpass_answer_gives_its_tagged_elements() {
    let stops = read(sample("overpass.json")).stops;
    let found: Vec<_> = stops.iter().map(|stop| (&*stop.id, lat_lon(stop))).collect();
    assert_eq!(
        found,
        [("node/1", (47.25, 0.5)), ("way/1", (47.5, 0.75)), ("way/2", (47.125, 0.75))]
    );
}
