@param CommandRunner.Ran status
<ul class="lines">
  @for(var machine : status.objects().toList())
    <li>
      <div>${StatusView.text(machine, "machine")} <span class="muted cause">${StatusView.text(machine, "files")} files, last seen ${Show.withShortTimes(StatusView.text(machine, "last_seen"))}</span></div>
      <span class="state">${StatusView.text(machine, "online").equals("true") ? "online" : "offline"}</span>
    </li>
  @endfor
</ul>
@for(String message : status.messages())
  <p class="hint">${Show.sentence(message)}</p>
@endfor
