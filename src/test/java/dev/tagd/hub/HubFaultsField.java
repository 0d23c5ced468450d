package dev.tagd.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.config.HubUrl;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Postgres;
import dev.tagd.testing.Relay;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandbox;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A hub that is down, wrongly set up, restored or hostile, and machines that are cloned. */
class HubFaultsField extends WithHub {
  private static final String HERE = "beach.jpg";
  private static final String THERE = "2024/img1.jpg";

  @Test
  void changesWaitWhileTheHubIsDownAndADaemonSendsThemUnasked() {
    sharePicture("sun");
    laptop.startDaemon();
    relay.cut();
    laptop.tagd("tag", HERE, "later").ok();
    assertThat(laptop.tagd("reconcile").ok().error())
        .contains("cannot reach the hub", "outbox")
        .hasLineCount(1);
    assertThat(laptop.status().get("hub").number("outbox")).isOne();
    assertThat(laptop.metric("tagd_hub_connected")).isZero();
    assertThat(laptop.tagd("where", HERE).ok().error()).contains("only this machine's copies");
    assertThat(laptop.tagd("hub", "status").fails(1, "cannot reach").out())
        .contains("outbox            1");
    relay.mend();
    Machine.eventually(
        () -> {
          assertThat(laptop.status().get("hub").number("outbox")).isZero();
          assertThat(laptop.problems()).isEmpty();
        });
    reconcile(nas);
    assertThat(nas.own(THERE)).containsExactly("sun", "later");
  }

  @Test
  void aLinkThatGoesSilentHoldsUpNoOtherCommandNorTheStop() {
    sharePicture("sun");
    laptop.startDaemon();
    reconcile(laptop);
    CompletableFuture<String> waiting = new CompletableFuture<>();
    relay.decide(
        request -> {
          waiting.complete(request);
          return Relay.Fate.SWALLOW;
        });
    laptop.write("new.txt", "new");
    waiting.join();
    laptop.tagd("tag", HERE, "later").ok();
    laptop.tagd("sync").ok();
    assertThat(laptop.line(HERE)).containsExactly("sun", "later");
    laptop.stopDaemon();
    assertThat(laptop.tagd("reconcile").ok().error()).contains("does not answer");
    relay.mend();
    reconcile(laptop, nas);
    assertThat(nas.own(THERE)).containsExactly("sun", "later");
  }

  @Test
  void aDaemonTakesUpAHubThatIsAddedAndDropsOneThatIsRemoved() {
    sharePicture("sun");
    Sandbox desktop = machine("desktop");
    String config = desktop.read("../tagd.toml");
    desktop.configure("");
    desktop.write(HERE, "sand");
    desktop.startDaemon();
    desktop.write("../tagd.toml", config);
    desktop.tagd("reload").ok();
    Machine.eventually(() -> assertThat(desktop.line(HERE)).containsExactly("sun"));
    desktop.configure("");
    desktop.tagd("reload").ok();
    Machine.eventually(() -> nas.tagd("hub", "forget", "desktop").ok());
    assertThat(desktop.metric("tagd_hub_connected")).isNaN();
  }

  @Test
  void eachFaultOfTheSetUpGetsOneLineWithoutThePassword() {
    assertRefused(nas, "run tagd hub init");
    sharePicture("sun");
    edit(nas, "settle", "hash = \"md5\"\nsettle");
    assertRefused(nas, "knows files by sha256, and this machine by md5");
    sql("INSERT INTO tagd.migration VALUES (99)");
    assertRefused(laptop, "newer tagd");
    laptop.tagd("hub", "init").fails(1, "newer tagd");
    laptop.write("../hub-password", "s3cret but wrong");
    assertRefused(laptop, "refused the password");
    laptop.sh("chmod 644 ../hub-password").ok();
    assertRefused(laptop, "others can read");
    edit(laptop, "password_file", "#password_file");
    assertRefused(laptop, "asks for a password");
    edit(laptop, "tagd@", "tagd:s3cret-wrong@");
    assertRefused(laptop, "refused the password");
    assertThat(laptop.tagd("check").error())
        .contains("has a password in it")
        .doesNotContain("s3cret");
    assertThat(laptop.own(HERE)).containsExactly("sun");
  }

  @Test
  void thePasswordIsFoundWherePsqlFindsItAndASocketWorks() {
    edit(nas, "password_file", "#password_file");
    nas.environment().put("PGPASSWORD", Postgres.PASSWORD);
    nas.tagd("hub", "init").ok();
    nas.environment().remove("PGPASSWORD");
    edit(nas, "@127.0.0.1", "@" + postgres.socketFolder().replace("/", "%2F"));
    nas.sh(
            "umask 077; printf 'other:*:*:*:no\\nlocalhost:*:*:tagd:%s\\n' "
                + Postgres.PASSWORD
                + " >../.pgpass")
        .ok();
    nas.write(THERE, "sand");
    nas.startDaemon();
    laptop.tagged(HERE, "sand", "sun");
    reconcile(laptop);
    Machine.eventually(() -> assertThat(nas.line(THERE)).containsExactly("sun"));
  }

  @Test
  void tlsIsVerified() {
    Machine.requires("openssl");
    assertThat(
            Stream.of("nas", "10.1.2.3", "127.0.0.1.example", "127.0.0.1")
                .map(host -> new HubUrl(host, 5432, "", "", Optional.empty(), Map.of()).sslMode()))
        .containsExactly("verify-full", "verify-full", "verify-full", "prefer");
    edit(nas, database, database + "?sslmode=verify-full");
    assertRefused(nas, "TLS");
    postgres
        .home()
        .sh(
            "cd data; openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout server.key -out server.crt; chown $(ls -ld . | awk '{print $3}') server.key")
        .ok();
    sql("ALTER SYSTEM SET ssl = on");
    sql("SELECT pg_reload_conf()");
    Machine.eventually(() -> assertThat(sql("SHOW ssl")).containsExactly("on"));
    assertRefused(nas, "sslrootcert");
    edit(nas, "verify-full", "verify-full&sslrootcert=" + postgres.home().at("data/server.crt"));
    assertRefused(nas, "cannot verify");
    edit(nas, "tagd@127.0.0.1", "tagd@localhost");
    nas.tagd("hub", "init").ok();
  }

  @Test
  void machinesCanCreateTheTablesAtOnce() {
    List<CompletableFuture<Result>> started =
        Stream.of(laptop, nas, machine("a"), machine("b"))
            .map(
                box ->
                    CompletableFuture.supplyAsync(
                        () -> box.tagd("hub", "init"), work -> new Thread(work).start()))
            .toList();
    assertThat(started.stream().map(init -> init.join().ok().error()))
        .filteredOn(said -> said.contains("already"))
        .hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aHubThatWasWipedOrRestoredRemovesNothingAndIsFilledAgain(boolean wiped) {
    sharePicture("sun", "draft");
    String dump = postgres.dump(database);
    laptop.tagd("tag", HERE, "-draft", "later").ok();
    reconcile(laptop);
    postgres.restore(database, wiped ? "" : dump);
    nas.tagd("hub", "init").ok();
    reconcile(nas, laptop, nas);
    assertThat(List.of(laptop.own(HERE), nas.own(THERE))).containsOnly(List.of("sun", "later"));
    assertThat(nas.lines("where", THERE)).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void changesThatWereNotSentOutlastTheIndex(boolean wholeState) {
    sharePicture("sun", "draft", "v=1");
    laptop.tagd("tag", HERE, "-draft", "v=2", "new").ok();
    laptop.deleteIndex();
    if (wholeState) {
      laptop.delete("../state");
    }
    reconcile(laptop, nas, laptop);
    assertThat(nas.own(THERE)).containsExactlyInAnyOrder("sun", "new", "v=2");
    assertThat(nas.lines("conflicts")).isEmpty();
  }

  @Test
  void twoClonesOfOneDiskAreToldApart() {
    sharePicture("sun");
    laptop.sh("mkdir ../twin; cp -a ../r ../state ../twin").ok();
    for (String tag : List.of("one", "two", "three", "four")) {
      laptop.tagd("tag", HERE, tag).ok();
      reconcile(laptop);
      laptop.sh("cd ..; mkdir swap; mv r state swap; mv twin/* .; rmdir twin; mv swap twin").ok();
    }
    reconcile(laptop, nas);
    assertThat(laptop.own(HERE)).containsExactlyInAnyOrder("sun", "one", "two", "three", "four");
    assertThat(nas.tagd("hub", "status", "--json").ok().json())
        .extracting(one -> one.text("machine"))
        .containsExactly("laptop", "laptop-2", "nas");
  }

  @Test
  void aFileThatGoesAfterALostAnswerIsWithdrawn() {
    sharePicture("sun");
    laptop.write("brief.txt", "brief");
    AtomicBoolean sent = new AtomicBoolean();
    relay.decide(
        request -> {
          sent.compareAndSet(false, request.contains("INSERT INTO tagd.location"));
          return sent.get() && request.contains("COMMIT")
              ? Relay.Fate.LOSE_ANSWER
              : Relay.Fate.PASS;
        });
    reconcile(laptop);
    Machine.eventually(
        () -> assertThat(sql("SELECT count(*) FROM tagd.location")).containsExactly("3"));
    relay.mend();
    laptop.delete("brief.txt");
    reconcile(laptop);
    assertThat(sql("SELECT count(*) FROM tagd.location")).containsExactly("2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'not a line'",
        "E'\"open\\n{}'",
        "repeat('a ', 99999) || E'\\n{}'",
        "E'sun tagd.changed={\"sun\":\"+999999-01-01T00:00:00Z\"}\\n{}'",
        "E'sun\\n' || repeat('[', 30000)",
        "E'sun x\\n{\"x\":[\"\\\\u001b[2J\",0,[\"{\"]]}'",
        "E'sun x\\n{\"x\":[\"\\\\u001b[2J\",0,[]]}'"
      })
  void nonsenseInTheHubTakesNoTagAndReachesNoTerminal(String line) {
    sharePicture("sun");
    sql(
        "UPDATE tagd.content SET line = "
            + line
            + "; INSERT INTO tagd.inbox SELECT machine, hash FROM tagd.location; INSERT INTO tagd.inbox SELECT id, unnest(ARRAY['', 'x', 'zzzz']::bytea[]) FROM tagd.machine ON CONFLICT DO NOTHING");
    reconcile(nas, laptop, nas);
    assertThat(nas.own(THERE)).contains("sun");
    assertThat(nas.unrecorded("2024/.fstags")).hasLineCount(1);
    assertThat(nas.tagd("log").ok().out() + nas.tagd("status").ok().out()).doesNotContain("\033");
    assertThat(sql("SELECT count(*) FROM tagd.inbox WHERE hash <> ''")).containsExactly("0");
  }

  private static void assertRefused(Sandbox box, String reason) {
    Result result = box.tagd("reconcile").fails(1, reason);
    assertThat(result.error().lines().filter(line -> !line.contains("hashing"))).hasSize(1);
    assertThat(
            result.error()
                + box.tagd("status").ok().out()
                + box.tagd("hub", "status", "--debug").error())
        .doesNotContain("s3cret");
  }
}
