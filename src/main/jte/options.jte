@param java.util.List<String> texts
@for(String text : texts)
  <option value="${text}"></option>
@endfor
