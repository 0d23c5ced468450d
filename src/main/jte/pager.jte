@param Pager pager
@if(pager.number() > 1 || pager.hasMore())
  <nav class="pager" aria-label="Pages">
    @if(pager.number() > 1)
      <a class="button" href="${pager.to(1)}">First</a>
      <a class="button" rel="prev" href="${pager.to(pager.number() - 1)}">Previous</a>
    @endif
    <span class="muted">Page ${Show.number(pager.number())}${pager.last() > 0 ? " of " + Show.number(pager.last()) : ""}</span>
    @if(pager.hasMore())
      <a class="button" rel="next" href="${pager.to(pager.number() + 1)}">Next</a>
    @endif
    @if(pager.last() > pager.number())
      <a class="button" href="${pager.to(pager.last())}">Last</a>
    @endif
  </nav>
@endif
