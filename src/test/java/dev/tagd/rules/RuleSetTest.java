package dev.tagd.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagList;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleSetTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "/(?P<a_b>\\d+)/; x007; a_b=7",
        "/(?<w>\\w+)/; é1 z; w=\"é1\"",
        "/(?P<c>.)(?P=c)/; abbc; c=b",
        "/(?P<n>\\d+)/; ٤٢; n=42",
        "/(?<!x)(?P<d>\\d)(?=y)/; x1y2y; d=2",
        "/(?P<a>a)|(?P<b>b)/; b; b=b",
        "/\\.JPG$/i -> photo kind=\"still life\"; a.jpg; photo kind=\"still life\"",
        "/^a{,2}b\\Z/ -> t; aab; t",
        "/a{b/ -> t; a{b; t",
        "/[[&&]/ -> t; &; t",
        "/(?a)^\\w$/ -> t; é; ''",
        "/(?x) a [ ] b # why/ -> t; a b; t",
        "/é/ -> t; é; t",
        "/(?#note)\\101/ -> t; A; t"
      })
  void linesDialectReadsPythonPatterns(String rule, String name, String tags) {
    assertThat(apply(rule, name)).isEqualTo(tags);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x; 007; x=\"007\"",
        "x_n; 007; x=7",
        "x_n; abc; x_n=abc",
        "x_f; 2; x_f=\"2\" x=2.0",
        "x_lc; the-long_way; x_lc=\"the-long_way\" x=\"The Long-Way\"",
        "x_date; 2023-12-31; x_date=\"2023-12-31\" x=2023-12-31",
        "x_dt; 2023-12-31 10:20:30; x_dt=\"2023-12-31 10:20:30\" x=2023-12-31T10:20:30",
        "x_strpdate_d_b_Y; 9 jan 2021; x_date=2021-01-09",
        "x_strpdate_Ymd; 20210109; x_date=2021-01-09",
        "x_strpdatetime_Y_m_d_H_M; 2021 1 9 7 05; x_datetime=2021-01-09T07:05:00",
        "x_strpdate_d_m_Y; 31 2 2021; x_strpdate_d_m_Y=\"31 2 2021\""
      })
  void sectionsDialectTypesByTheGroupsName(String group, String name, String tags) {
    assertThat(apply("[filename_autotag]\nr = /(?P<" + group + ">.+)/", name)).isEqualTo(tags);
  }

  @Test
  void earlierRulesWin() {
    assertThat(apply("/a/ -> k=1\n/a/ -> k=2 other", "a")).isEqualTo("k=1 other");
  }

  @Test
  void otherSpellingsOfIniMeanTheSame() {
    assertThat(
            apply(
                "; note\n[FileName_AutoTag]  # why\nr: /(?x) (?P<n_n>\\d+)\n\t  %% /\n  s = /off/ -> sale\nt =\u00a0/(?P<u>%)/ ; why\n",
                "5% off"))
        .isEqualTo("n=5 sale u=\"%\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "/ok/\\n/a(/; 2; Unclosed group",
        "[cascade]\\n\\nx; 3; NAME = VALUE",
        "[filename_autotags]; 1; did you mean [filename_autotag]",
        "words; 1; expected /regexp/",
        "/a/ ->; 1; expected a tag",
        "/(?P=x)/; 1; no group is named x",
        "[general]\\ntagsfile = ../x; 2; file name of its own",
        "[filename_autotag]\\nr = /(?P<a_strpdate_Q>.)/; 2; unknown date field"
      })
  void faultsHaveALineAndACause(String text, int line, String cause) {
    assertThatThrownBy(() -> RuleSet.parse("rc", text.replace("\\n", "\n")))
        .isInstanceOfSatisfying(
            SyntaxException.class,
            e -> assertThat(e.describe("rc")).startsWith("rc:" + line + ":").contains(cause));
  }

  @Test
  void aPatternThatBacktracksWithoutEndIsCutOffAndTheOthersGoOn() {
    List<Rule> cutOff = new ArrayList<>();
    List<RuleSet.Match> matches =
        RuleSet.parse("rc", "\n/^(.*a){20}$/\n/a/ -> fine")
            .match("a".repeat(60) + "!", null, cutOff::add);
    assertThat(cutOff).extracting(Rule::source).containsExactly("rc:2");
    assertThat(matches).extracting(match -> match.tag().name()).containsExactly("fine");
  }

  private static String apply(String rc, String name) {
    return TagList.of(
            RuleSet.parse("rc", rc).match(name, name, rule -> {}).stream()
                .map(RuleSet.Match::tag)
                .toList())
        .toString();
  }
}
