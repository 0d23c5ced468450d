@param Edits.Notice notice
<div class="notice ${notice.failed() ? "failed" : "done"}">
  <div>
    <strong>${notice.headline()}</strong>
    @for(String detail : notice.details())
      <p>${detail}</p>
    @endfor
  </div>
  @if(notice.undo().isPresent())
    <button id="undo" hx-post="${HistoryView.undo(notice.undo().get())}">Undo</button>
  @endif
  <button class="plain" data-close aria-label="Close this message">×</button>
</div>
