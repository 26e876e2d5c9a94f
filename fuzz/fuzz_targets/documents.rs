//! Map data, and the XML inside an OpenDocument workbook. Zipping it here lets mutations
//! reach our reader instead of failing the archive's checksum.
#![no_main]

use std::io::{Cursor, Write};

use echoroute_sheets::{Book, Options};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

fn zipped(content: &[u8]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    archive.start_file("content.xml", stored).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = if bytes.starts_with(b"{") { bytes.to_vec() } else { zipped(bytes) };
    let Ok(book) = Book::open(&file, None) else { return };
    if let Some(problem) = book.import(&Options::default(), None).reading.value {
        assert_eq!(problem.faults(), []);
    }
});
