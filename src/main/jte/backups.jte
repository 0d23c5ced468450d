@param Frame frame
@param java.util.List<DuplicatesView.Backup> view
@template.layout(frame = frame, section = "Duplicates", title = "No backup", content = @`
  <div id="backups" class="narrow" data-live>
    @template.duplicateTabs(backups = true)
    @for(var backup : view)
      <section class="card">
        <h2 class="path">${frame.path(backup.root())}</h2>
        <progress value="${backup.files() - backup.unbacked()}" max="${Math.max(1, backup.files())}" aria-label="Files that have a backup"></progress>
        @if(backup.unbacked() > 0)
          <p><a href="${backup.list()}">${Show.count(backup.unbacked(), "file has", "files have")} no backup</a>, of ${Show.number(backup.files())}.</p>
        @else
          <p>Nothing here lacks a backup.</p>
        @endif
      </section>
    @endfor
    <p class="muted">A backup is a copy in another of these folders, or on another machine. It may be on the same disk. If your backup is not listed, run <code>tagd scan DIR</code> with it. Empty, hidden and excluded files are not counted.</p>
  </div>
`)
