//! The panes on a million clauses, in a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::measure::{median, table};
use crate::workloads::{Family, MILLION, Workload};

const SIZE: PtySize = PtySize { rows: 50, cols: 160, pixel_width: 0, pixel_height: 0 };

struct Screen {
    parser: vt100::Parser,
    output: Receiver<Vec<u8>>,
    keys: Box<dyn Write + Send>,
}

impl Screen {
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

pub fn measure() {
    table(&["Workload", "Opens in", "All worked out in", "Arrow key", "Space", "A typed clause", "Peak memory"]);
    let workloads = [
        (Family::Random(9), MILLION / 9 * 10),
        (Family::Random(12), MILLION / 12 * 10),
        (Family::ShuffledRing, MILLION),
    ];
    for workload in workloads.map(|(family, vars)| Workload::new(family, vars)) {
        let pty = native_pty_system().openpty(SIZE).expect("a pseudo-terminal");
        let mut command = CommandBuilder::new(crate::TWOSAT);
        command.arg(workload.dimacs());
        command.env("XDG_STATE_HOME", crate::scratch());
        command.env("TERM", "xterm-256color");
        let mut child = pty.slave.spawn_command(command).expect("twosat");
        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().expect("a reader"), mpsc::channel());
        std::thread::spawn(move || {
            let mut block = [0; 1 << 16];
            while reader.read(&mut block).is_ok_and(|count| count > 0 && sender.send(block[..count].to_vec()).is_ok()) {
            }
        });
        let mut screen = Screen {
            parser: vt100::Parser::new(SIZE.rows.try_into().expect("rows"), SIZE.cols.try_into().expect("columns"), 0),
            output,
            keys: pty.master.take_writer().expect("a writer"),
        };

        let is_worked_out = |shown: &str| !shown.contains("Working…");
        let opening = screen.press("", |shown| shown.contains("Working…"));
        let working = opening + screen.press("", is_worked_out);
        screen.press("\t", |shown| shown.contains(" #1  "));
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

        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.process_id().expect("an id"))).unwrap_or_default();
        let peak = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
        screen.press(":clear\r:quit\r", |_| true);
        child.wait().expect("an exit");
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
