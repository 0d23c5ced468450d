package dev.tagd.hub;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import javax.net.SocketFactory;

/**
 * Lets the driver reach a Unix socket. It wants a {@link Socket}, and the JDK has only a channel.
 * junixsocket would do this too, but must unpack native code into a folder that may be noexec.
 */
public final class UnixSockets extends SocketFactory {
  private final String path;

  public UnixSockets(String path) {
    this.path = path;
  }

  @Override
  public Socket createSocket() throws IOException {
    return new OverChannel(SocketChannel.open(UnixDomainSocketAddress.of(path)));
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    return createSocket();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort)
      throws IOException {
    return createSocket();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    return createSocket();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort)
      throws IOException {
    return createSocket();
  }

  /** The options of TCP go to the socket that this inherits, which is never connected. */
  private static final class OverChannel extends Socket {
    private final SocketChannel channel;
    private final Selector selector;

    OverChannel(SocketChannel channel) throws IOException {
      this.channel = channel;
      this.selector = Selector.open();
      channel.configureBlocking(false);
    }

    @Override
    public boolean isConnected() {
      return true;
    }

    @Override
    public InputStream getInputStream() {
      return new InputStream() {
        @Override
        public int read() throws IOException {
          byte[] one = new byte[1];
          return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
          int count = channel.read(ByteBuffer.wrap(bytes, offset, length));
          while (count == 0 && length > 0) {
            await(SelectionKey.OP_READ);
            count = channel.read(ByteBuffer.wrap(bytes, offset, length));
          }
          return count;
        }
      };
    }

    @Override
    public OutputStream getOutputStream() {
      return new OutputStream() {
        @Override
        public void write(int b) throws IOException {
          write(new byte[] {(byte) b}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
          for (ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length); rest.hasRemaining(); ) {
            if (channel.write(rest) == 0) {
              await(SelectionKey.OP_WRITE);
            }
          }
        }
      };
    }

    @Override
    public synchronized void close() throws IOException {
      selector.close();
      channel.close();
      super.close();
    }

    private void await(int operation) throws IOException {
      try {
        channel.register(selector, operation);
        if (selector.select(key -> {}, getSoTimeout()) == 0) {
          throw new SocketTimeoutException();
        }
      } catch (ClosedSelectorException | java.nio.channels.CancelledKeyException e) {
        throw new SocketException("the socket is closed");
      }
    }
  }
}
