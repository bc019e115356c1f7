//! `batch --slurm`, on a real Slurm of one node that lives in the test's folder.

use std::fs::{self, File};
use std::net::{IpAddr, Ipv4Addr, TcpListener, ToSocketAddrs};
use std::process::{Child, Command};

use crate::batch::{assert_like_single_runs, room, wait_until};
use crate::sandbox::{Outcome, Sandbox};

struct Cluster {
    home: Sandbox,
    daemons: Vec<Child>,
}

impl Cluster {
    fn start() -> Self {
        let mut cluster = Self {
            home: Sandbox::new(),
            daemons: Vec::new(),
        };
        let folder = cluster
            .home
            .path("")
            .to_str()
            .unwrap()
            .trim_end_matches('/')
            .to_owned();
        let address = own_loopback().unwrap_or(Ipv4Addr::LOCALHOST.into());
        let user = Outcome::of(Command::new("id").arg("-un")).succeeds().stdout;
        let free = [(); 2].map(|()| TcpListener::bind((address, 0)).unwrap());
        let [controller, node] = free.map(|it| it.local_addr().unwrap().port().to_string());
        let settings = include_str!("../slurm.conf").replace("@FOLDER", &folder);
        let settings = settings
            .replace("@ADDRESS", &address.to_string())
            .replace("@USER", user.trim());
        let settings = settings.replace("@CONTROLLER_PORT", &controller);
        cluster
            .home
            .write("slurm.conf", settings.replace("@NODE_PORT", &node));
        for name in ["state", "spool"] {
            fs::create_dir(cluster.home.path(name)).unwrap();
        }

        Outcome::of(
            cluster
                .command("mungekey")
                .args(["--create", "--keyfile=munge.key"]),
        )
        .succeeds();
        let files = [
            "socket=munge.socket",
            "key-file=munge.key",
            "pid-file=munge.pid",
            "seed-file=munge.seed",
        ];
        let files = files.map(|it| format!("--{}", it.replace('=', &format!("={folder}/"))));
        let files = files.each_ref().map(String::as_str);
        cluster.launch(
            "munged",
            &[&["--foreground", "--force"], &files[..]].concat(),
        );
        wait_until("munged listens", || {
            cluster.runs() && cluster.home.path("munge.socket").exists()
        });
        cluster.launch("slurmctld", &["-D", "-i"]);
        cluster.launch("slurmd", &["-D", "-N", "localhost"]);
        wait_until("the node is idle", || {
            cluster.runs()
                && Outcome::of(cluster.command("sinfo").args(["-h", "-o%T"]))
                    .stdout
                    .trim()
                    == "idle"
        });
        cluster
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let path = std::env::var("PATH").unwrap_or_default() + ":/usr/sbin";
        command.current_dir(self.home.path("")).env("PATH", path);
        self.aim(&mut command);
        command
    }

    /// At this cluster, and at no other that the machine may belong to.
    fn aim<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        let names = std::env::vars_os().filter_map(|(name, _)| name.into_string().ok());
        for name in names.filter(|it| it.starts_with("SLURM_") || it.starts_with("SBATCH_")) {
            command.env_remove(name);
        }
        command.env("SLURM_CONF", self.home.path("slurm.conf"))
    }

    /// Slurm listens at the address of the host's name. Unless that is loopback, each daemon is
    /// given a name of its own, which takes root. It dies with the test, however that ends.
    fn launch(&mut self, daemon: &str, args: &[&str]) {
        let log = File::create(self.home.path(&format!("{daemon}.log"))).unwrap();
        let mut command = self.command("setpriv");
        command.arg("--pdeathsig=KILL");
        if own_loopback().is_none() {
            command.args([
                "unshare",
                "--uts",
                "sh",
                "-c",
                r#"hostname localhost && exec "$@""#,
                "sh",
            ]);
        }
        command.arg(daemon);
        command
            .args(args)
            .stdout(log.try_clone().unwrap())
            .stderr(log);
        self.daemons.push(command.spawn().unwrap());
    }

    fn runs(&mut self) -> bool {
        assert!(
            self.daemons
                .iter_mut()
                .all(|it| it.try_wait().unwrap().is_none()),
            "a daemon has stopped"
        );
        true
    }

    fn queue(&self) -> String {
        Outcome::of(self.command("squeue").args(["-h", "--array", "-o%i"]))
            .succeeds()
            .stdout
    }

    fn set_partition(&self, state: &str) {
        let mut command = self.command("scontrol");
        Outcome::of(command.args(["update", "PartitionName=test", &format!("State={state}")]))
            .succeeds();
    }
}

fn own_loopback() -> Option<IpAddr> {
    let name = fs::read_to_string("/proc/sys/kernel/hostname").ok()?;
    let mut addresses = (name.trim(), 0).to_socket_addrs().ok()?.map(|it| it.ip());
    addresses.find(IpAddr::is_ipv4).filter(IpAddr::is_loopback)
}

impl Drop for Cluster {
    fn drop(&mut self) {
        for daemon in self.daemons.iter_mut().rev() {
            let _ = daemon.kill().and_then(|()| daemon.wait());
        }
        if std::thread::panicking() {
            for log in self.home.list("").iter().filter(|it| it.ends_with(".log")) {
                println!("== {log}\n{}", self.home.read(log));
            }
        }
    }
}

#[test]
#[ignore = "needs slurmctld, slurmd, slurm-client and munge"]
fn slurm_gives_the_figures_of_single_runs_and_a_second_call_runs_only_what_failed() {
    let (cluster, sandbox) = (Cluster::start(), Sandbox::new());
    let (scene, folder) = (
        r#"Bob's "big" hall; $(touch x).json"#,
        r#"it's "here" 100%j `touch y` \a"#,
    );
    sandbox.write(scene, room(20, 1.0).to_string());
    let batch = || {
        let mut command = sandbox.command();
        cluster.aim(command.args([
            "batch",
            scene,
            "--runs=4",
            "--first-seed=5000",
            "--slurm",
            "-o",
            folder,
        ]));
        command
    };
    Outcome::of(batch().env("SBATCH_PARTITION", "none")).fails(1, "Slurm did not take the job");

    // While the tasks wait, one is cancelled and another's file is blocked.
    cluster.set_partition("DOWN");
    let blocked = sandbox.path(folder).join("seed-5002.json");
    let first = std::thread::scope(|scope| {
        let first = scope.spawn(|| Outcome::of(&mut batch()));
        wait_until("the job is queued", || {
            first.is_finished() || cluster.queue().lines().count() == 4
        });
        if let Some(task) = cluster.queue().lines().find(|it| it.ends_with("_1")) {
            Outcome::of(cluster.command("scancel").arg(task));
        }
        let _ = fs::create_dir(&blocked);
        cluster.set_partition("UP");
        first.join().unwrap()
    });
    let first = first
        .fails(1, "2 of the 4 tasks")
        .fails(1, "seed 5001: it left no log");
    first
        .fails(1, "seed 5002: error:")
        .fails(1, "this is a folder");

    fs::remove_dir(blocked).unwrap();
    let second = Outcome::of(&mut batch()).succeeds();
    assert!(
        second.stdout.contains("2 run, 2 already there"),
        "{second:?}"
    );
    assert_like_single_runs(&sandbox, scene, folder, 5000..5004);
    assert_eq!(sandbox.list(""), [scene, folder]);
    wait_until("the job is over", || cluster.queue().is_empty());
    assert_eq!(sandbox.list(&format!("{folder}/slurm")).len(), 3 + 2);
}
