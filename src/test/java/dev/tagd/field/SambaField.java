package dev.tagd.field;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A real smbd, in both of its encodings, with a client that names Finder's stream as a Mac does.
 */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class SambaField {
  private static final String STREAM =
      "a.txt:com.apple.metadata" + Character.toString(0xf022) + "_kMDItemUserTags";

  private final Site site = new Site();
  private final Sandbox box = site.box;
  private String client = "";

  @AfterEach
  void stop() {
    site.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"private", "native"})
  void aClientSeesAndEditsTheTagsAndOverwritesTheFile(String encoding) {
    box.write("a.txt", "a text");
    box.write("copy", "a text");
    box.configure("stores = [\"fstags\", \"samba\"]");
    box.tagd("tag", "a.txt", "keep", "draft").ok();
    serve(encoding);
    assertThat(tagsOfClient())
        .as("before tagd knows of the share")
        .containsExactly("keep", "draft");
    site.start("stores = [\"fstags\", \"samba\"]");
    assertThat(tagsOfClient()).containsExactly("keep", "draft");
    box.sh(
            "python3 -c 'import plistlib, sys; sys.stdout.buffer.write(plistlib.dumps([\"keep\", \"mac\"], fmt=plistlib.FMT_BINARY))' >../set")
        .ok();
    box.sh(client + "'put ../set " + STREAM + "'").ok();
    Site.converge(List.of(site), "a.txt keep mac", "copy keep mac");
    box.write("../edited", "a longer text");
    box.sh(client + "'put ../edited a.txt'").ok();
    Site.converge(List.of(site), "a.txt keep mac", "copy keep mac");
    assertThat(tagsOfClient()).containsExactly("keep", "mac");
    assertThat(box.doubts()).isEmpty();
  }

  private List<String> tagsOfClient() {
    box.sh(client + "'get " + STREAM + " ../got'").ok();
    return box.sh(
            "python3 -c 'import plistlib; print(*plistlib.load(open(\"../got\", \"rb\")), sep=\"\\n\")'")
        .ok()
        .lines();
  }

  private void serve(String encoding) {
    Machine.requires("smbd", "smbclient", "python3");
    Machine.require(box.sh("id -u").out().strip().equals("0"), "smbd needs root");
    int port = Sandbox.io(Machine::freePort);
    box.mkdir("../samba");
    box.write(
        "../smb.conf",
        """
        [global]
        interfaces = 127.0.0.1
        bind interfaces only = yes
        smb ports = %d
        disable netbios = yes
        multicast dns register = no
        load printers = no
        disable spoolss = yes
        map to guest = bad user
        log file = %s/log
        %s
        [share]
        path = %s
        guest ok = yes
        force user = root
        read only = no
        vfs objects = %sfruit streams_xattr
        fruit:encoding = %s
        """
            .formatted(
                port,
                box.at("../samba"),
                Stream.of(
                        "lock directory",
                        "state directory",
                        "cache directory",
                        "pid directory",
                        "private dir",
                        "ncalrpc dir")
                    .map(key -> key + " = " + box.at("../samba"))
                    .collect(Collectors.joining("\n")),
                box.at("."),
                encoding.equals("native") ? "catia " : "",
                encoding));

    box.spawn("smbd", "--foreground", "--configfile=" + box.at("../smb.conf"));
    client = "smbclient //127.0.0.1/share -p " + port + " -N -s ../smb.conf -c ";
    Machine.eventually(
        () ->
            assertThat(box.sh(client + "'allinfo a.txt'").out())
                .as(box.read("../samba/log"))
                .contains("_kMDItemUserTags"));
  }
}
