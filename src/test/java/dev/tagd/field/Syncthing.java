package dev.tagd.field;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import java.util.List;
import java.util.stream.Stream;

/**
 * A Syncthing that shares a sandbox's root with one other, on loopback, and speaks to nobody else.
 */
final class Syncthing {
  private final Sandbox box;
  private final String id;
  private final int port;
  private Process process;

  Syncthing(Sandbox box) {
    this.box = box;
    this.port = Sandbox.io(Machine::freePort);
    box.mkdir(".stfolder");
    box.sh("syncthing generate --home=../syncthing --no-default-folder --skip-port-probing").ok();
    this.id = box.sh("syncthing serve --home=../syncthing --device-id").ok().out().strip();
  }

  void start(Syncthing peer) {
    box.write(
        "../syncthing/config.xml",
        """
        <configuration version="36">
          <folder id="tree" path="%s" rescanIntervalS="2" fsWatcherEnabled="true" fsWatcherDelayS="1">
            <device id="%s"/><device id="%s"/><maxConflicts>-1</maxConflicts><pullerPauseS>1</pullerPauseS>
          </folder>
          <device id="%2$s"><address>tcp://127.0.0.1:%d</address></device>
          <device id="%3$s"><address>tcp://127.0.0.1:%d</address></device>
          <gui enabled="false"><address>127.0.0.1:0</address></gui>
          <options>
            <listenAddress>tcp://127.0.0.1:%4$d</listenAddress>
            <globalAnnounceEnabled>false</globalAnnounceEnabled>
            <localAnnounceEnabled>false</localAnnounceEnabled>
            <relaysEnabled>false</relaysEnabled>
            <natEnabled>false</natEnabled>
            <stunKeepaliveStartS>0</stunKeepaliveStartS>
            <urAccepted>-1</urAccepted>
            <crashReportingEnabled>false</crashReportingEnabled>
            <autoUpgradeIntervalH>0</autoUpgradeIntervalH>
            <startBrowser>false</startBrowser>
            <reconnectionIntervalS>5</reconnectionIntervalS>
            <minHomeDiskFree unit="%%">0</minHomeDiskFree>
          </options>
        </configuration>
        """
            .formatted(box.at(".").text(), id, peer.id, port, peer.port));
    process =
        box.spawn(
            "syncthing",
            "serve",
            "--home=../syncthing",
            "--no-browser",
            "--no-restart",
            "--no-upgrade");
  }

  void stop() {
    List<ProcessHandle> all =
        Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
    all.forEach(ProcessHandle::destroy);
    process.onExit().join();
  }
}
