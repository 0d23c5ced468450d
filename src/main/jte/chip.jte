@param dev.tagd.tag.Tag tag
<span class="chip ${Show.color(tag)}">${Show.tag(tag)}</span>
