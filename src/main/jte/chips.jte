@param java.util.List<dev.tagd.tag.Tag> tags
@param int limit = 50
<span class="chips">
  @for(var tag : tags.subList(0, Math.min(limit, tags.size())))
    @template.chip(tag = tag)
  @endfor
  @if(tags.size() > limit)
    <span class="muted">+${tags.size() - limit}</span>
  @endif
</span>
