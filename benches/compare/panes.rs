//! The panes on a million clauses, in a pseudo-terminal.

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::measure::{median, table};
use crate::workloads::{Family, MILLION, Workload};

const SIZE: PtySize = PtySize { rows: 50, cols: 160, pixel_width: 0, pixel_height: 0 };
/// The time between two keys.
const PACE: Duration = Duration::from_millis(40);

/// Every key, with the focus where it acts, and the usual lines. Each row starts and ends on the empty input line.
/// `⎋` is Esc and `⌫` Backspace; `⇞⇟⇱⇲` are PgUp, PgDn, Home and End.
const WALK: [(&str, &str); 10] = [
    ("moving", "\t↓↓↑⇟⇞⇲⇱][zz\t↓↓↑⇟⇞⇲⇱\t↓↓↑⇟⇞⇲⇱←→⎋"),
    ("help", "?↓⇟⎋\tx↓⎋i"),
    ("searching", "\t/#900000\r/77\rnN⇱i"),
    ("changing", "\t  duruww+-mpe⎋"),
    ("the main pane", "\t\tv↓v \r⎋⎋⎋\t\t\r⎋⎋⎋"),
    ("the graph", "\tg→↓g→↓g→↓g\r⎋⎋⎋\tt⎋⎋⎋"),
    ("questions", "\tfoO⎋⎋⎋\tc⎋⎋⎋\tb⎋⎋⎋"),
    ("editing a line", "x12\t\t⌫←→⎋v12\t\t⎋↑↓"),
    ("typed changes", "x1 | !x51\rv1 | !v51\r:off 7\r:on 7\r:drop 7\r:undo\r:redo\r"),
    ("a verdict that flips", "z\r!z\r:undo\r:redo\r:undo\r"),
];

struct Screen {
    child: Box<dyn Child + Send + Sync>,
    _terminal: Box<dyn MasterPty + Send>,
    parser: vt100::Parser,
    output: Receiver<Vec<u8>>,
    keys: Box<dyn Write + Send>,
}

impl Screen {
    fn open(file: &Path) -> Self {
        let pty = native_pty_system().openpty(SIZE).expect("a pseudo-terminal");
        let mut command = CommandBuilder::new(crate::TWOSAT);
        command.arg(file);
        command.env("XDG_STATE_HOME", crate::scratch());
        command.env("TERM", "xterm-256color");
        let child = pty.slave.spawn_command(command).expect("twosat");
        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().expect("a reader"), mpsc::channel());
        std::thread::spawn(move || {
            let mut block = [0; 1 << 16];
            while reader.read(&mut block).is_ok_and(|count| count > 0 && sender.send(block[..count].to_vec()).is_ok()) {
            }
        });
        let parser = vt100::Parser::new(SIZE.rows.try_into().expect("rows"), SIZE.cols.try_into().expect("columns"), 0);
        Self { child, parser, output, keys: pty.master.take_writer().expect("a writer"), _terminal: pty.master }
    }

    fn close(mut self) {
        self.press(":clear\r:quit\r", |_| true);
        self.child.wait().expect("an exit");
    }

    /// Presses one key, returns the milliseconds until anything is drawn, and waits until the key is carried out.
    fn first_frame(&mut self, key: char) -> f64 {
        let started = Instant::now();
        self.keys.write_all(sequence(key).as_bytes()).expect("the terminal");
        self.parser.process(&self.output.recv_timeout(Duration::from_secs(60)).expect("a frame"));
        let spent = started.elapsed();
        loop {
            self.press("", |shown| shown.lines().next_back().is_some_and(|last| !is_busy_line(last)));
            let Ok(more) = self.output.recv_timeout(PACE) else { return spent.as_secs_f64() * 1e3 };
            self.parser.process(&more);
        }
    }

    /// Presses the keys, and returns the milliseconds until the screen shows what `is_done` waits for.
    fn press(&mut self, keys: &str, is_done: impl Fn(&str) -> bool) -> f64 {
        let started = Instant::now();
        self.keys.write_all(keys.as_bytes()).expect("the terminal");
        while !is_done(&self.parser.screen().contents()) {
            self.parser.process(&self.output.recv_timeout(Duration::from_secs(60)).expect("more output"));
        }
        started.elapsed().as_secs_f64() * 1e3
    }
}

fn is_worked_out(shown: &str) -> bool {
    !shown.contains("Working…")
}

fn is_busy_line(line: &str) -> bool {
    line.contains('…') || line.contains("(Esc stops)")
}

fn sequence(key: char) -> String {
    let codes = ["", "[A", "[B", "[C", "[D", "[5~", "[6~", "[H", "[F"];
    match "⎋↑↓→←⇞⇟⇱⇲".chars().zip(codes).find(|&(sign, _)| sign == key) {
        Some((_, code)) => format!("\x1b{code}"),
        None if key == '⌫' => "\x7f".into(),
        None => key.into(),
    }
}

fn workloads() -> [Workload; 3] {
    let sizes = [
        (Family::Random(9), MILLION / 9 * 10),
        (Family::Random(12), MILLION / 12 * 10),
        (Family::ShuffledRing, MILLION),
    ];
    sizes.map(|(family, vars)| Workload::new(family, vars))
}

pub fn measure() {
    answers();
    println!();
    first_frames();
}

fn first_frames() {
    table(&["Workload", "Variables", "Keys", "Median to the first frame", "Worst", "Worst key"]);
    for workload in workloads() {
        for (kind, file) in [("numbered", workload.dimacs()), ("named", workload.named())] {
            let (mut screen, mut times) = (Screen::open(&file), Vec::new());
            screen.press("", |shown| shown.contains("Working…"));
            for (part, keys) in WALK {
                // A part starts with all there is to show, and its changes then set the analysis going again.
                screen.press("", is_worked_out);
                times.extend(keys.chars().map(|key| (screen.first_frame(key), key, part)));
            }
            screen.close();
            let (worst, key, part) = *times.iter().max_by(|a, b| a.0.total_cmp(&b.0)).expect("a key");
            let (name, count, median) = (&workload.name, times.len(), median(times.iter().map(|it| it.0).collect()));
            println!("| {name} | {kind} | {count} | {median:.1} ms | {worst:.0} ms | {key:?} in {part} |");
        }
    }
}

fn answers() {
    table(&["Workload", "Opens in", "All worked out in", "Arrow key", "Space", "A typed clause", "Peak memory"]);
    for workload in workloads() {
        let mut screen = Screen::open(&workload.dimacs());
        let opening = screen.press("", |shown| shown.contains("Working…"));
        let working = opening + screen.press("", is_worked_out);
        screen.press(&format!("\t{}", sequence('⇱')), |shown| shown.contains(" #1  "));
        let arrows: Vec<f64> =
            (2..40).map(|id| screen.press("\x1b[B", |shown| shown.contains(&format!(" #{id}  ")))).collect();
        // A person's pace, at which the analysis of each change has begun when the next key comes.
        let mut paced = |keys: &str, reply: &str| {
            std::thread::sleep(Duration::from_millis(150));
            screen.press(keys, |shown| shown.contains(reply))
        };
        let spaces: Vec<f64> =
            (0..20).map(|turn| paced(" ", if turn % 2 == 0 { "Switched off" } else { "Switched on" })).collect();
        let lines: Vec<f64> = (1..=20)
            .map(|k| {
                paced(&format!("{}{k} -{}\r", if k == 1 { "i" } else { "" }, k + 50), &format!("x{k} ∨ ¬x{}", k + 50))
            })
            .collect();
        screen.press("", is_worked_out);

        let status = std::fs::read_to_string(format!("/proc/{}/status", screen.child.process_id().expect("an id")))
            .unwrap_or_default();
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
        screen.close();
        let [arrows, spaces, lines] = [arrows, spaces, lines].map(|times| {
            format!("{:.1} ms (worst {:.0})", median(times.clone()), times.into_iter().fold(0.0, f64::max))
        });
        let peak = peak.map_or("unknown".into(), |kilobytes| format!("{:.0} MB", kilobytes * 1024.0 / 1e6));
        println!(
            "| {} | {opening:.0} ms | {:.1} s | {arrows} | {spaces} | {lines} | {peak} |",
            workload.name,
            working / 1e3
        );
    }
}
